// Questions that the checker, the planner and the generator ask about a condition.

import type { Call, Column, Expr } from "../ir/expr.ts";
import type { Relation } from "../ir/relation.ts";
import { columnsIn, memoized } from "../ir/walk.ts";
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

/** The rows that may meet all the terms. It drops only some of those that do not, and never fails. */
export function prefiltered(input: Relation, terms: readonly Expr[]): Relation {
  return terms.length > 0
    ? { kind: "filter", input, condition: conjunction(terms), isPrefilter: true }
    : input;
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
export const fallibleColumns: (expr: Expr) => readonly Column[] = memoized((expr: Expr) => {
  if (expr.kind !== "call") return columnsIn(expr).filter(({ fallible }) => fallible);
  if (expr.function === "AS_DATE") return columnsIn(expr);
  return FUNCTIONS[expr.function].isLenient ? [] : [...new Set(expr.args.flatMap(fallibleColumns))];
});

/** The columns that an expression is sure to read, and to check. */
export const settledColumns: (expr: Expr) => readonly Column[] = memoized((expr: Expr) => {
  if (expr.kind !== "call") return expr.kind === "column" ? [expr] : [];
  const { isLenient, isLazy } = FUNCTIONS[expr.function];
  // Text that is NULL ends a test before its other arguments are read.
  const isShort = isLazy || (expr.type.kind === "boolean" && expr.args[0]?.type.kind === "text");
  if (isLenient || expr.function === "AS_DATE") return [];
  return [...new Set(expr.args.slice(0, isShort ? 1 : undefined).flatMap(settledColumns))];
});

export function canFail(expr: Expr): boolean {
  return fallibleColumns(expr).length > 0 || canFailOnValid(expr);
}

/** Whether an expression can fail although all its columns are valid. */
export const canFailOnValid: (expr: Expr) => boolean = memoized((expr: Expr) => {
  if (expr.kind !== "call") return expr.kind === "subquery";
  const { isLenient, canFail } = FUNCTIONS[expr.function];
  return !isLenient && (!!canFail?.(expr) || expr.args.some(canFailOnValid));
});

/** Whether this very call computes a value, and can fail to. AS_DATE only reads a field. */
export function isFallibleComputation(part: Expr): boolean {
  return (
    part.kind === "call" && !isCall(part, "AS_DATE") && !!FUNCTIONS[part.function].canFail?.(part)
  );
}

/** Whether a row can have NULL for an expression, counting what `--on-invalid null` makes. */
export function canYieldNull(expr: Expr): boolean {
  return expr.nullable || canFail(expr);
}

/** Whether a condition can come out as `outcome` when the columns that `isNull` picks are NULL. */
export function canHoldOfNulls(
  condition: Expr,
  isNull: (column: Column) => boolean,
  outcome = true,
): boolean {
  const givesNull = nullTest(isNull);
  const canHold = (term: Expr, wanted: boolean): boolean => {
    if (isCall(term, "NOT")) return canHold(term.args[0], !wanted);
    if (isCall(term, "AND", "OR")) {
      const holds = (one: Expr): boolean => canHold(one, wanted);
      return (term.function === "AND") === wanted ? term.args.every(holds) : term.args.some(holds);
    }
    if (isCall(term, "IS NULL", "IS NUMERIC") && givesNull(term.args[0])) {
      return FUNCTIONS[term.function].ofNull === wanted;
    }
    return !givesNull(term);
  };
  return canHold(condition, outcome);
}

/** Makes a test of whether an expression is sure to be NULL when some columns are. */
export function nullTest(isNull: (column: Column) => boolean): (expr: Expr) => boolean {
  const givesNull: (expr: Expr) => boolean = memoized((expr: Expr) => {
    if (expr.kind !== "call") return expr.kind === "column" && isNull(expr);
    const { ofNull, passesOverNull } = FUNCTIONS[expr.function];
    return ofNull === undefined && !passesOverNull && expr.args.some(givesNull);
  });
  return givesNull;
}

/** The number that AS_DATE reads, or else the expression itself. */
export function withoutAsDate(expr: Expr): Expr {
  return isCall(expr, "AS_DATE") ? expr.args[0] : expr;
}
