import { ColumnMaker } from "../../functions/columns.ts";
import type { Relation } from "../../ir/relation.ts";
import { rewrite } from "../../ir/walk.ts";
import { checkPromisedOrder } from "./check-promised-order.ts";
import { dropUnseenOrder } from "./drop-unseen-order.ts";
import { factorDisjunctions } from "./factor-disjunctions.ts";
import { guardCounts } from "./guard-counts.ts";
import { guardJoinKeys } from "./guard-join-keys.ts";
import { joinSubqueries } from "./join-subqueries.ts";
import { narrowOuterJoin } from "./narrow-outer-join.ts";
import { orderConditions } from "./order-conditions.ts";
import { orderJoins } from "./order-joins.ts";
import { pushDownFilter } from "./push-down-filter.ts";
import { pushDownSemiJoins } from "./push-down-semi-joins.ts";
import { pushLimitIntoSort } from "./push-limit-into-sort.ts";
import { restoreGroupOrder } from "./restore-group-order.ts";
import { splitDistinctAggregates } from "./split-distinct-aggregates.ts";

/** A rule gives a tree back, or one with the same rows. `columns` makes any that it adds.
 * `keepsBytes` says that the output has each field's own bytes, and not just its value. */
export type Rule = (tree: Relation, columns: ColumnMaker, keepsBytes?: boolean) => Relation;

/** The planner's columns are numbered from here, past any that a query can have. */
const FIRST_ID = 1_000_001;

/** A rule that gets each node of a tree, after that node's inputs. */
function atEachNode(change: Rule): Rule {
  return (tree, columns) => rewrite(tree, (node) => change(node, columns));
}

/** Each rule makes one pass over the tree, in this order. */
export const RULES: Readonly<Record<string, Rule>> = {
  joinSubqueries,
  splitDistinctAggregates: atEachNode(splitDistinctAggregates),
  factorDisjunctions: atEachNode(factorDisjunctions),
  orderConditions: atEachNode(orderConditions),
  narrowOuterJoin: atEachNode(narrowOuterJoin),
  pushDownFilter,
  pushDownSemiJoins,
  orderJoins,
  checkPromisedOrder: atEachNode(checkPromisedOrder),
  guardJoinKeys: atEachNode(guardJoinKeys),
  guardCounts: atEachNode(guardCounts),
  restoreGroupOrder: atEachNode(restoreGroupOrder),
  dropUnseenOrder,
  pushLimitIntoSort: atEachNode(pushLimitIntoSort),
};

/** Gives the tree as it is after each rule. The last is the one that runs. */
export function applyRules(
  relation: Relation,
  keepsBytes = false,
): { rule: string; relation: Relation }[] {
  const columns = new ColumnMaker(FIRST_ID);
  return Object.entries(RULES).map(([rule, change]) => {
    relation = change(relation, columns, keepsBytes);
    return { rule, relation };
  });
}
