import {
  canFail,
  canHoldOfNulls,
  conjunction,
  conjunctsOf,
  disjunction,
  filtered,
  predicatesOf,
} from "../../functions/conditions.ts";
import { always } from "../../functions/definition.ts";
import { apply, isCall } from "../../functions/table.ts";
import type { Expr } from "../../ir/expr.ts";
import type { Join, Relation } from "../../ir/relation.ts";
import { belowFilters, canLackSide, isOfRecords } from "../../ir/walk.ts";
import { joinKeys, mapSides, promisesOrder, sideOf } from "../joins.ts";

/**
 * A record that WHERE drops needs no valid join key, wherever the term that drops it stands. This
 * adds a filter that drops such a record before its key is read.
 *
 *     Filter L.COST > 5          Filter L.COST > 5
 *       Join ON K = J       →      Join ON K = J
 *         Scan L                     Filter NOT (INVALID(K) AND REJECTS(L.COST > 5))
 *                                      Scan L
 */
export function guardJoinKeys(node: Relation): Relation {
  if (node.kind === "join") return guarded(node, []);
  if (node.kind !== "filter" || node.input.kind !== "join" || node.isPrefilter) return node;
  return { ...node, input: guarded(node.input, conjunctsOf(node.condition)) };
}

function guarded(join: Join, above: readonly Expr[]): Join {
  return mapSides(join, (input, side) => {
    const keys = joinKeys(join)
      .map((pair) => pair[side])
      .filter(canFail);
    if (keys.length === 0 || !isOfRecords(input)) return input;
    if (promisesOrder(input, join))
      return belowOrderCheck(input, keys, ownTerms(above, join, side));
    return withGuard(input, keys, ownTerms(above, join, side));
  });
}

/** The terms that say whether a record of one side is wanted, whichever records it matches. */
function ownTerms(terms: readonly Expr[], join: Join, side: number): Expr[] {
  const own = terms.filter((term) => sideOf(term, join) === side);
  if (!canLackSide(side, join.type) || !own.every((term) => canHoldOfNulls(term, always)))
    return own;
  // Here IS NULL asks whether a row has a match, and only the keys can tell that.
  return own.filter((term) => !predicatesOf(term).every((call) => isCall(call, "IS NULL")));
}

/** The order check reads the keys first, so the filters that were pushed above it count too. */
function belowOrderCheck(node: Relation, keys: readonly Expr[], terms: readonly Expr[]): Relation {
  if (node.kind !== "filter") return node;
  if (isCall(node.condition, "ASCENDING")) {
    // Any existing guard has fewer terms, so this one replaces it.
    return { ...node, input: withGuard(belowFilters(node), keys, terms) };
  }
  const pushed = node.isPrefilter ? [] : conjunctsOf(node.condition);
  return { ...node, input: belowOrderCheck(node.input, keys, [...pushed, ...terms]) };
}

function withGuard(input: Relation, keys: readonly Expr[], terms: readonly Expr[]): Relation {
  if (terms.length === 0) return input;
  // A term that can fail is tested alone, so that its invalid value does not hide the other terms.
  const safe = terms.filter((term) => !canFail(term));
  const tests = [...(safe.length > 0 ? [conjunction(safe)] : []), ...terms.filter(canFail)];
  const isDropped = disjunction(tests.map((test) => apply("REJECTS", [test])));
  return filtered(input, [apply("NOT", [apply("AND", [apply("INVALID", keys), isDropped])])]);
}
