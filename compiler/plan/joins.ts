// Questions about a join that several rules ask.

import { conjunctsOf, hasAssertion } from "../functions/conditions.ts";
import { isCall } from "../functions/table.ts";
import type { Expr } from "../ir/expr.ts";
import type { Join, Relation } from "../ir/relation.ts";
import { belowFilters, columnsIn, inputsOf, provides } from "../ir/walk.ts";

/** The two sides of each equality in ON. */
export function joinKeys({ on }: Join): (readonly Expr[])[] {
  return conjunctsOf(on).map((term) => {
    if (!isCall(term, "=")) throw new Error("a join's condition is no equality");
    return term.args;
  });
}

/** 0 or 1, if a term reads only the left or only the right input, and may be moved. */
export function sideOf(term: Expr, join: Join): number | undefined {
  const columns = columnsIn(term);
  const side = inputsOf(join).findIndex((input) => columns.every((one) => provides(input, one)));
  return side < 0 || hasAssertion(term) ? undefined : side;
}

export function mapInputs(join: Join, change: (input: Relation, side: number) => Relation): Join {
  return { ...join, left: change(join.left, 0), right: change(join.right, 1) };
}

/** Whether an input is a NOSORT source, filtered or not. */
export function promisesOrder(input: Relation): boolean {
  const scan = belowFilters(input);
  return scan.kind === "scan" && scan.source.promisesOrder;
}
