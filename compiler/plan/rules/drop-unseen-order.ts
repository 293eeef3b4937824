import type { ColumnMaker } from "../../functions/columns.ts";
import type { Join, Relation } from "../../ir/relation.ts";
import { belowFilters, canLackSide, mapInputs, onlyTestsRight } from "../../ir/walk.ts";
import { joinKeys, mapSides } from "../joins.ts";

/**
 * Leaves groups unsorted where their order cannot show in the result.
 *
 *     Join semi                  Join semi
 *       Scan L                     Scan L
 *       Sort                →      Aggregate by K
 *         Aggregate by K
 */
export function dropUnseenOrder(tree: Relation, _: ColumnMaker, keepsBytes = false): Relation {
  const visit = (node: Relation, isSeen: boolean): Relation => {
    if (node.kind === "sort" && node.keys.length === 0 && !isSeen) return visit(node.input, false);
    if (node.kind === "join")
      return mapSides(node, (input, side) =>
        visit(input, side === 0 ? isSeen : seesRightOrder(node, isSeen)),
      );
    const picksByOrder =
      node.kind === "limit" || node.kind === "with" || (node.kind === "sort" && node.distinct);
    const isOneRow = node.kind === "aggregate" && node.keys.length === 0;
    // A group keeps the bytes that its first row has for its keys.
    const showsFirst = keepsBytes && node.kind === "aggregate" && !isOneRow;
    return mapInputs(node, (input) =>
      visit(input, picksByOrder || showsFirst || (isSeen && !isOneRow && !leavesNoTies(node))),
    );
  };
  return visit(tree, true);
}

/** Whether a node sorts groups by all their keys. */
function leavesNoTies(node: Relation): boolean {
  if (node.kind !== "sort") return false;
  const groups = belowFilters(node.input);
  return (
    groups.kind === "aggregate" &&
    groups.keys.every((key) => node.keys.some(({ value }) => value === key))
  );
}

function seesRightOrder(join: Join, isSeen: boolean): boolean {
  if (onlyTestsRight(join.type)) return false;
  if (canLackSide(0, join.type)) return isSeen;
  const groups = belowFilters(join.right.kind === "sort" ? join.right.input : join.right);
  const keys = joinKeys(join).map(([, right]) => right);
  const hasOneMatch = groups.kind === "aggregate" && groups.keys.every((key) => keys.includes(key));
  return !hasOneMatch && (!!join.window || (isSeen && join.type !== "single"));
}
