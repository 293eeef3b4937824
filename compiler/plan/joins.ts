// Questions about a join that several rules ask.

import { hasAssertion, withoutAsDate } from "../functions/conditions.ts";
import { isCall } from "../functions/table.ts";
import type { Call, Expr } from "../ir/expr.ts";
import type { Join, Relation } from "../ir/relation.ts";
import { belowFilters, columnsIn, inputsOf, onlyTestsRight, provides } from "../ir/walk.ts";

/** An equality between the two inputs. */
export interface JoinKeyPair {
  readonly values: readonly [left: Expr, right: Expr];
  /** Whether NULL matches NULL. */
  readonly isNullSafe: boolean;
}

/** A term as a key, if it is an equality with one side from each input. */
export function keyPairOf(term: Expr, join: Join): JoinKeyPair | undefined {
  if (!isEquality(term)) return undefined;
  const [a, b] = term.args;
  const [first, second] = [sideOf(a, join), sideOf(b, join)];
  if (first === undefined || second === undefined || first === second) return undefined;
  return { values: first === 0 ? [a, b] : [b, a], isNullSafe: term.function === "SAME" };
}

/** Whether a term equates two values that both depend on the row. */
export function isEquality(term: Expr): term is Call {
  return isCall(term, "=", "SAME") && term.args.every((arg) => columnsIn(arg).length > 0);
}

/** The left and right value of each equality in ON. */
export function joinKeys(join: Join): (readonly Expr[])[] {
  return join.on.flatMap((term) => keyPairOf(term, join) ?? []).map(({ values }) => values);
}

/** 0 or 1, if a term reads only the left or only the right input, and may be moved. */
export function sideOf(term: Expr, join: Join): number | undefined {
  const side = inputsOf(join).findIndex((input) => provides(input, term));
  return side < 0 || hasAssertion(term) ? undefined : side;
}

export function mapSides(join: Join, change: (input: Relation, side: number) => Relation): Join {
  return { ...join, left: change(join.left, 0), right: change(join.right, 1) };
}

/** Whether a join gives just the pairs that meet its terms, so that those can be tested anywhere. */
export function isPlainInner({ type, window }: Join): boolean {
  return type === "inner" && !window;
}

/**
 * Whether it joins two sources on equal fields, as the classic language does. There, which of two
 * faulty records is met first must not depend on the plan.
 */
export function isClassicJoin(join: Join): boolean {
  const isOfFields = (term: Expr) =>
    keyPairOf(term, join)?.values.every((key) => withoutAsDate(key).kind === "column");
  const areSources = inputsOf(join).every((input) => belowFilters(input).kind === "scan");
  return (
    !!join.keepsOrder &&
    areSources &&
    join.on.length > 0 &&
    join.on.every(isOfFields) &&
    !picksMatches(join)
  );
}

/** Whether a join looks at how many matches a left row has. */
export function picksMatches({ type, window }: Pick<Join, "type" | "window">): boolean {
  return onlyTestsRight(type) || type === "single" || window !== undefined;
}

/** Whether an input of a join is a NOSORT source, filtered or not, whose promise is about that join. */
export function promisesOrder(input: Relation, join: Join): boolean {
  const scan = belowFilters(input);
  if (scan.kind !== "scan" || !scan.source.promisesOrder) return false;
  const keys = joinKeys(join);
  const areFields = keys.flat().every((key) => withoutAsDate(key).kind === "column");
  return (
    !!join.keepsOrder &&
    keys.length > 0 &&
    areFields &&
    keys.every((pair) => pair.some((key) => provides(scan, key)))
  );
}
