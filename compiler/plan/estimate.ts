// Guesses how many rows a relation has. Only the order of joins depends on it.

import { isCall } from "../functions/table.ts";
import type { Expr } from "../ir/expr.ts";
import type { Relation, TableName } from "../ir/relation.ts";
import { belowFilters, inputsOf, keepsUnmatched, memoized, nodesIn } from "../ir/walk.ts";
import { joinKeys, picksMatches } from "./joins.ts";

/** For a source of which nothing is known. */
const UNKNOWN_RECORDS = 1_000_000;
const ROWS_A_GROUP = 10;
const ELEMENTS_A_RECORD = 5;
/** The share of rows that a test is taken to pass. */
const SHARES = { equality: 0.1, pattern: 0.2, other: 1 / 3 };

export class Estimates {
  private readonly tables = new Map<TableName, Relation>();

  constructor(tree: Relation) {
    for (const node of nodesIn(tree))
      if (node.kind === "with") this.tables.set(node.name, node.table);
  }

  readonly rowsOf: (node: Relation) => number = memoized((node: Relation) =>
    Math.max(1, this.guess(node)),
  );

  /** The rows that it would have without its filters, which bounds the values of any of its keys. */
  unfilteredRowsOf(node: Relation): number {
    const below = belowFilters(node);
    return below.kind === "join" && picksMatches(below)
      ? this.unfilteredRowsOf(below.left)
      : this.rowsOf(below);
  }

  private guess(node: Relation): number {
    const [first, second] = inputsOf(node).map(this.rowsOf);
    switch (node.kind) {
      case "scan":
        return node.source.estimateRecords?.() ?? UNKNOWN_RECORDS;
      case "reread":
        return this.rowsOf(this.tables.get(node.name) as Relation);
      case "filter":
        return first * shareOf(node.condition);
      case "unnest":
        return first * Math.min(node.table.table.max, ELEMENTS_A_RECORD);
      case "aggregate":
        return node.keys.length === 0 ? 1 : first / ROWS_A_GROUP;
      case "limit":
        return Math.min(first, node.count);
      case "union":
        return node.inputs.reduce((sum, input) => sum + this.rowsOf(input), 0);
      case "with":
        return second;
      case "join": {
        if (picksMatches(node)) return node.type === "semi" ? first * SHARES.other : first;
        const values = Math.min(...inputsOf(node).map((input) => this.unfilteredRowsOf(input)));
        const pairs = (first * second) / (joinKeys(node).length > 0 ? values : 1);
        const [keepsLeft, keepsRight] = keepsUnmatched(node.type);
        return Math.max(pairs, keepsLeft ? first : 0, keepsRight ? second : 0);
      }
      default:
        return first;
    }
  }
}

export function shareOf(condition: Expr): number {
  if (isCall(condition, "NOT")) return 1 - shareOf(condition.args[0]);
  if (isCall(condition, "AND"))
    return condition.args.reduce((share, term) => share * shareOf(term), 1);
  if (isCall(condition, "OR"))
    return 1 - condition.args.reduce((rest, term) => rest * (1 - shareOf(term)), 1);
  if (isCall(condition, "IN")) return Math.min(0.5, SHARES.equality * (condition.args.length - 1));
  if (isCall(condition, "=", "IS NULL")) return SHARES.equality;
  if (isCall(condition, "<>")) return 1 - SHARES.equality;
  return isCall(condition, "LIKE", "ACSLIKE") ? SHARES.pattern : SHARES.other;
}
