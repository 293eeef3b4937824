import type { Relation } from "../../ir/relation.ts";
import { rewrite } from "../../ir/walk.ts";
import { checkPromisedOrder } from "./check-promised-order.ts";
import { guardJoinKeys } from "./guard-join-keys.ts";
import { narrowOuterJoin } from "./narrow-outer-join.ts";
import { orderConditions } from "./order-conditions.ts";
import { pushDownFilter } from "./push-down-filter.ts";
import { pushLimitIntoSort } from "./push-limit-into-sort.ts";
import { restoreGroupOrder } from "./restore-group-order.ts";

/** A rule gets each node of a tree, after that node's inputs, and gives it back or replaces it. */
export type Rule = (node: Relation) => Relation;

/** Each rule makes one pass over the tree, in this order. */
export const RULES: Readonly<Record<string, Rule>> = {
  orderConditions,
  narrowOuterJoin,
  pushDownFilter,
  checkPromisedOrder,
  guardJoinKeys,
  restoreGroupOrder,
  pushLimitIntoSort,
};

/** Gives the tree as it is after each rule. The last is the one that runs. */
export function applyRules(relation: Relation): { rule: string; relation: Relation }[] {
  return Object.entries(RULES).map(([rule, change]) => {
    relation = rewrite(relation, change);
    return { rule, relation };
  });
}
