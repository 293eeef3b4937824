import { predicatesOf } from "../ir/condition-parts.ts";
import type { Condition } from "../ir/condition.ts";
import { canLackSide } from "../ir/nullability.ts";
import type { Join } from "../ir/program.ts";
import { canHoldOfNulls, sideOf } from "./condition-facts.ts";

/**
 * The terms of WHERE that concern one source alone. A record that one of them drops needs no valid
 * key, wherever the term stands.
 */
export function keyGuards(
  terms: readonly Condition[],
  kind: Join["kind"],
  side: 0 | 1,
): Condition[] {
  const own = terms.filter((term) => sideOf(term) === side);
  const canBeMissing = canLackSide(side, kind) && own.every((term) => canHoldOfNulls(term));
  // There, IS NULL asks whether a key has a match, which takes every key to tell.
  const asksForMatch = (term: Condition) => predicatesOf(term).every(({ kind }) => kind === "null");
  return canBeMissing ? own.filter((term) => !asksForMatch(term)) : own;
}
