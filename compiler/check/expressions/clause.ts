import type { Message, Span } from "../../diagnostics/diagnostic.ts";
import { apply } from "../../functions/table.ts";
import type { Column, Expr, FunctionName } from "../../ir/expr.ts";
import type { Expression, Item } from "../../syntax/tree.ts";
import type { Operand } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import type { Side } from "../names/side.ts";

/** What the names in an expression mean. It is all that differs between the clauses of a query. */
export interface ClauseRules {
  readonly scope: Scope;
  /** The sides whose fields it may name, if not all. */
  readonly sides?: readonly Side[];
  /** Gives the error for an aggregate, if it may have none. */
  readonly refuseAggregate?: (written: string) => Message;
  /** Finds the selected column that a name means. If it finds a faulty one, it has reported that. */
  readonly findSelected?: (item: Item) => { operand?: Operand } | undefined;
  /** In ON: the side of an `=` on which each of two names is looked for first. */
  readonly pairing?: readonly [readonly Side[], readonly Side[]];
  /** It is told of each column that is named outside an aggregate. */
  readonly noteUse?: (column: Column, span: Span, isByCondition?: boolean) => void;
}

/** Checks the expressions of one clause. Each method gives nothing if it has reported an error. */
export interface Clause extends ClauseRules {
  value(syntax: Expression): Operand | undefined;
  condition(syntax: Expression): Expr | undefined;
  /** The same clause with other rules. */
  with(rules: Partial<ClauseRules>): Clause;
}

/** An operand, and where it was written. */
export type Argument = Operand & { readonly span: Span };

/** Checks several values, and gives them only if all are valid. */
export function argumentsOf(all: readonly Expression[], clause: Clause): Argument[] | undefined {
  const operands = all.map((syntax) => {
    const operand = clause.value(syntax);
    return operand && { ...operand, span: syntax.span };
  });
  return allValid(operands);
}

export function allValid<Value>(values: readonly (Value | undefined)[]): Value[] | undefined {
  return values.every((value) => value !== undefined) ? [...values] : undefined;
}

export function applyIfValid(
  name: FunctionName,
  args: readonly (Expr | undefined)[],
): Expr | undefined {
  const valid = allValid(args);
  return valid && apply(name, valid);
}

export function textAt({ file, start, end }: Span): string {
  return file.text.slice(start, end);
}
