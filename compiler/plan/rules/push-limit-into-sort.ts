import type { Relation } from "../../ir/relation.ts";

/**
 * Tells a sort how many rows will be asked for, so that it can drop the others early.
 *
 *     Limit 10              Limit 10
 *       Sort by K      →      Sort by K, top 10
 */
export function pushLimitIntoSort(node: Relation): Relation {
  if (node.kind !== "limit" || node.input.kind !== "sort" || node.count === Infinity) return node;
  return { ...node, input: { ...node.input, limit: node.offset + node.count } };
}
