import { filtered } from "../../functions/conditions.ts";
import { apply } from "../../functions/table.ts";
import type { Relation } from "../../ir/relation.ts";
import { rewrite } from "../../ir/walk.ts";
import { joinKeys, mapSides, promisesOrder } from "../joins.ts";

/**
 * NOSORT promises that a source ascends by its join keys. This checks that on every record, before
 * any filter has dropped one.
 *
 *     Join ON K = J              Join ON K = J
 *       Scan NOSORT L       →      Filter ASCENDING(K)
 *       Scan R                       Scan NOSORT L
 *                                  Scan R
 */
export function checkPromisedOrder(node: Relation): Relation {
  if (node.kind !== "join") return node;
  return mapSides(node, (input, side) => {
    if (!promisesOrder(input, node)) return input;
    const check = apply(
      "ASCENDING",
      joinKeys(node).map((pair) => pair[side]),
    );
    return rewrite(input, (below) => (below.kind === "scan" ? filtered(below, [check]) : below));
  });
}
