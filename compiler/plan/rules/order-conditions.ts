import { canFail, hasAssertion, predicatesOf } from "../../functions/conditions.ts";
import { FUNCTIONS, isCall } from "../../functions/table.ts";
import type { Expr } from "../../ir/expr.ts";
import type { Relation } from "../../ir/relation.ts";

/**
 * Tests cheap terms before costly ones. No term passes one that can fail, so the same records
 * raise the same errors.
 *
 *     Filter NAME LIKE '%A%' AND ID > 1    →    Filter ID > 1 AND NAME LIKE '%A%'
 */
export function orderConditions(node: Relation): Relation {
  if (node.kind !== "filter" || hasAssertion(node.condition)) return node;
  return { ...node, condition: cheapestFirst(node.condition) };
}

function cheapestFirst(condition: Expr): Expr {
  if (!isCall(condition, "AND", "OR", "NOT")) return condition;
  // A term that can fail is a run of its own, and terms move only within their run.
  let run = 0;
  const ranked = condition.args.map((term) => {
    const isFixed = canFail(term);
    if (isFixed) run += 2;
    const cost = predicatesOf(term).some((call) => FUNCTIONS[call.function].isCostly?.(call.args));
    return { term: cheapestFirst(term), run: isFixed ? run - 1 : run, cost: Number(cost) };
  });
  ranked.sort((a, b) => a.run - b.run || a.cost - b.cost);
  return { ...condition, args: ranked.map(({ term }) => term) };
}
