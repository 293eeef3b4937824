import { canFail, hasAssertion } from "../../functions/conditions.ts";
import type { Relation } from "../../ir/relation.ts";
import { columnsIn, inputsOf, provides, rewrite } from "../../ir/walk.ts";
import { Estimates } from "../estimate.ts";
import { isPlainInner, mapSides } from "../joins.ts";

/**
 * Tests a small subquery on the input of a join that has its columns, so that fewer rows are joined.
 *
 *     Join semi, on L.K = S.K        Join
 *       Join                           Join semi, on L.K = S.K
 *         Scan L                →        Scan L
 *         Scan R                         Scan S
 *       Scan S                         Scan R
 */
export function pushDownSemiJoins(tree: Relation): Relation {
  const estimates = new Estimates(tree);
  return rewrite(tree, (semi) => {
    if (semi.kind !== "join" || semi.type !== "semi" || semi.on.some(canFail)) return semi;
    const read = semi.on.flatMap(columnsIn).filter((column) => !provides(semi.right, column));
    const below = (node: Relation): Relation | undefined => {
      if (node.kind === "filter" && !hasAssertion(node.condition)) {
        const input = below(node.input);
        return input && { ...node, input };
      }
      if (node.kind !== "join" || !isPlainInner(node) || node.keepsOrder) return undefined;
      const side = inputsOf(node).findIndex((input) =>
        read.every((column) => provides(input, column)),
      );
      const own = inputsOf(node)[side];
      if (!own || 2 * estimates.rowsOf(semi.right) > estimates.unfilteredRowsOf(own))
        return undefined;
      return mapSides(node, (input, at) =>
        at === side ? (below(input) ?? { ...semi, left: input }) : input,
      );
    };
    return below(semi.left) ?? semi;
  });
}
