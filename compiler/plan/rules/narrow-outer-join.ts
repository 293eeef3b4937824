import { canFail, canHoldOfNulls, conjunctsOf } from "../../functions/conditions.ts";
import type { Expr } from "../../ir/expr.ts";
import type { Join, Relation } from "../../ir/relation.ts";
import { canLackSide, columnsOf, inputsOf, keepsUnmatched } from "../../ir/walk.ts";
import { isClassicJoin, mapSides, picksMatches, sideOf } from "../joins.ts";

/**
 * An outer join need not make rows with NULLs for one side, if the filter above is sure to drop them.
 *
 *     Filter R.SIZE > 1        Filter R.SIZE > 1
 *       Join left         →      Join inner
 */
export function narrowOuterJoin(node: Relation): Relation {
  return node.kind === "filter"
    ? { ...node, input: narrowed(node.input, conjunctsOf(node.condition)) }
    : node;
}

function narrowed(join: Relation, terms: readonly Expr[]): Relation {
  if (join.kind !== "join" || picksMatches(join)) return join;
  const keeps = keepsUnmatched(join.type);
  const isClassic = isClassicJoin(join);
  for (const term of terms) {
    for (const [side, input] of inputsOf(join).entries()) {
      const isOwn = !isClassic || sideOf(term, join) === side;
      if (isOwn && !canHoldOfNulls(term, (column) => columnsOf(input).has(column)))
        keeps[1 - side] = false;
    }
    // A later term must not drop a row on which this one would fail.
    if (isClassic && canFail(term)) break;
  }
  const type = keeps[0] ? (keeps[1] ? "full" : "left") : keeps[1] ? "right" : "inner";
  const own: Join = type === join.type ? join : { ...join, type, writtenAs: join.type };
  // An inner join drops rows by its own terms too.
  const below = type === "inner" ? [...terms, ...join.on] : terms;
  return mapSides(own, (input, side) => (canLackSide(side, type) ? input : narrowed(input, below)));
}
