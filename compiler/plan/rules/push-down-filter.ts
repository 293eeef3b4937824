import {
  canFail,
  canFailOnValid,
  conjunction,
  conjunctsOf,
  filtered,
} from "../../functions/conditions.ts";
import type { Expr } from "../../ir/expr.ts";
import type { Relation } from "../../ir/relation.ts";
import { canLackSide } from "../../ir/walk.ts";
import { mapInputs, sideOf } from "../joins.ts";

/**
 * Moves terms below a join, wherever that changes neither the rows nor the errors. Bad bytes matter
 * only in a record that finds a match, so a term that can fail stays, and a prefilter goes below.
 *
 *     Filter L.ID > 1 AND L.COST > 5        Filter L.COST > 5
 *       Join                           →      Join
 *         Scan L                                Prefilter L.COST > 5
 *         Scan R                                  Filter L.ID > 1
 *                                                   Scan L
 *                                               Scan R
 */
export function pushDownFilter(node: Relation): Relation {
  if (node.kind !== "filter" || node.isPrefilter || node.input.kind !== "join") return node;
  const join = node.input;
  const sides = [0, 1].map((side) => ({
    isOpen: !canLackSide(side, join.type),
    filters: [] as Expr[],
    prefilters: [] as Expr[],
  }));
  const above: Expr[] = [];
  for (const term of conjunctsOf(node.condition)) {
    const side = sideOf(term, join);
    // A prefilter can only see whether a column is valid, and not whether a function accepts it.
    const to = side !== undefined && sides[side].isOpen && !canFailOnValid(term) && sides[side];
    const isCertain = to && to.prefilters.length === 0 && !canFail(term);
    if (to) (isCertain ? to.filters : to.prefilters).push(term);
    if (!isCertain) above.push(term);
    // A later term must not drop a row before this one has had the chance to fail on it.
    if (canFail(term)) for (const each of sides) each.isOpen &&= each === to;
  }
  const pushed = mapInputs(join, (input, side) => {
    const { filters, prefilters } = sides[side];
    const below = filters.length > 0 ? pushDownFilter(filtered(input, filters)) : input;
    if (prefilters.length === 0) return below;
    return { kind: "filter", input: below, condition: conjunction(prefilters), isPrefilter: true };
  });
  return filtered(pushed, above);
}
