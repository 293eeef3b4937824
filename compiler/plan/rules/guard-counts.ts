import { conjunctsOf, filtered } from "../../functions/conditions.ts";
import { apply } from "../../functions/table.ts";
import type { Relation } from "../../ir/relation.ts";

/**
 * A record that WHERE drops needs no valid count. A prefilter lets NULL pass along with invalid
 * values, so this adds a filter that drops those records before their count is read.
 *
 *     Unnest ITEM                Unnest ITEM
 *       Prefilter KIND = 1   →     Filter NOT REJECTS(KIND = 1)
 *                                    Prefilter KIND = 1
 */
export function guardCounts(node: Relation): Relation {
  if (node.kind !== "unnest" || node.input.kind !== "filter" || !node.input.isPrefilter)
    return node;
  const guards = conjunctsOf(node.input.condition).map((term) =>
    apply("NOT", [apply("REJECTS", [term])]),
  );
  return { ...node, input: filtered(node.input, guards) };
}
