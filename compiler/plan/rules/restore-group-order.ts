import type { Relation } from "../../ir/relation.ts";

/**
 * Groups come out of a hash table in no order. Unless they are sorted anyway, this sorts them by
 * first appearance, which is what a sort with no keys does. The filters on them go first.
 *
 *     Filter COUNT(*) > 1        Sort
 *       Aggregate by K      →      Filter COUNT(*) > 1
 *                                    Aggregate by K
 */
export function restoreGroupOrder(node: Relation): Relation {
  if (node.kind === "aggregate" && node.keys.length > 0) {
    return { kind: "sort", input: node, keys: [], distinct: false };
  }
  if (node.kind !== "filter" && node.kind !== "project" && node.kind !== "sort") return node;
  const { input } = node;
  if (input.kind !== "sort" || input.keys.length > 0) return node;
  const moved = { ...node, input: input.input };
  return node.kind === "sort" ? moved : { ...input, input: moved };
}
