import { canFail, canHoldOfNulls, conjunctsOf } from "../../functions/conditions.ts";
import type { Relation } from "../../ir/relation.ts";
import { keepsUnmatched } from "../../ir/walk.ts";
import { sideOf } from "../joins.ts";

/**
 * An outer join need not make rows with NULLs for one side, if the filter above is sure to drop them.
 *
 *     Filter R.SIZE > 1        Filter R.SIZE > 1
 *       Join left         →      Join inner
 */
export function narrowOuterJoin(node: Relation): Relation {
  if (node.kind !== "filter" || node.input.kind !== "join") return node;
  const join = node.input;
  const keeps = keepsUnmatched(join.type);
  for (const term of conjunctsOf(node.condition)) {
    const side = sideOf(term, join);
    if (side !== undefined && !canHoldOfNulls(term)) keeps[1 - side] = false;
    // A later term must not drop a row on which this one would fail.
    if (canFail(term)) break;
  }
  const type = keeps[0] ? (keeps[1] ? "full" : "left") : keeps[1] ? "right" : "inner";
  return type === join.type ? node : { ...node, input: { ...join, type, writtenAs: join.type } };
}
