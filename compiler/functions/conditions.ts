// Questions that the checker, the planner and the generator ask about a condition.

import type { Call, Column, Expr } from "../ir/expr.ts";
import type { Relation } from "../ir/relation.ts";
import { columnsIn } from "../ir/walk.ts";
import { apply, FUNCTIONS, isCall } from "./table.ts";

/** Conditions joined by AND. There must be at least one. */
export function conjunction(terms: readonly Expr[]): Expr {
  return terms.length > 1 ? apply("AND", terms) : terms[0];
}

export function disjunction(terms: readonly Expr[]): Expr {
  return terms.length > 1 ? apply("OR", terms) : terms[0];
}

/** The rows that meet all the terms. With no terms, it is the input itself. */
export function filtered(input: Relation, terms: readonly Expr[]): Relation {
  return terms.length > 0 ? { kind: "filter", input, condition: conjunction(terms) } : input;
}

/** The terms that must all be true, whatever parentheses and NOTs are around them. */
export function conjunctsOf(condition: Expr, wanted = true): Expr[] {
  if (isCall(condition, "NOT")) return conjunctsOf(condition.args[0], !wanted);
  if (isCall(condition, wanted ? "AND" : "OR")) {
    return condition.args.flatMap((term) => conjunctsOf(term, wanted));
  }
  return [wanted ? condition : apply("NOT", [condition])];
}

/** The calls that AND, OR and NOT combine. */
export function predicatesOf(condition: Expr): Call[] {
  if (condition.kind !== "call") return [];
  const isConnective = ["AND", "OR", "NOT"].includes(condition.function);
  return isConnective ? condition.args.flatMap(predicatesOf) : [condition];
}

export function hasAssertion(condition: Expr): boolean {
  return predicatesOf(condition).some((call) => FUNCTIONS[call.function].isAssertion);
}

/** The columns whose bytes can make an expression fail. */
export function fallibleColumns(expr: Expr): Column[] {
  if (expr.kind !== "call") return columnsIn(expr).filter(({ fallible }) => fallible);
  const { isLenient, canFail } = FUNCTIONS[expr.function];
  if (canFail) return columnsIn(expr);
  return isLenient ? [] : [...new Set(expr.args.flatMap(fallibleColumns))];
}

export function canFail(expr: Expr): boolean {
  return fallibleColumns(expr).length > 0;
}

/** Whether an expression can fail although all its columns are valid. */
export function canFailOnValid(expr: Expr): boolean {
  if (expr.kind !== "call") return false;
  return FUNCTIONS[expr.function].canFail ?? expr.args.some(canFailOnValid);
}

/** Whether a row can have NULL for an expression, counting what `--on-invalid null` makes. */
export function canYieldNull(expr: Expr): boolean {
  return expr.nullable || canFail(expr);
}

/** Whether a condition can come out as `outcome` when all its columns are NULL. */
export function canHoldOfNulls(condition: Expr, outcome = true): boolean {
  if (condition.kind !== "call") return false;
  const { function: name, args } = condition;
  if (name === "NOT") return canHoldOfNulls(args[0], !outcome);
  if (name !== "AND" && name !== "OR") return FUNCTIONS[name].ofNull === outcome;
  const holds = (term: Expr): boolean => canHoldOfNulls(term, outcome);
  return (name === "AND") === outcome ? args.every(holds) : args.some(holds);
}

/** The number that AS_DATE reads, or else the expression itself. */
export function withoutAsDate(expr: Expr): Expr {
  return isCall(expr, "AS_DATE") ? expr.args[0] : expr;
}
