import { conjunctsOf, settledColumns } from "../functions/conditions.ts";
import type { Column, Expr } from "../ir/expr.ts";
import type { Join, Relation } from "../ir/relation.ts";
import { columnsIn, exprsOf, keepsUnmatched } from "../ir/walk.ts";
import { joinOperator } from "./join-operator.ts";
import { sideOf } from "./joins.ts";

export interface ColumnUsage {
  /** The columns that the output or some operator depends on. */
  readonly read: ReadonlySet<Column>;
  /** Those among them that are read whatever a CASE, COALESCE or OR decides. */
  readonly settled: ReadonlySet<Column>;
}

export function columnUsage(nodes: readonly Relation[], output: readonly Column[]): ColumnUsage {
  const origins = new Map<Column, Expr[]>();
  const roots: Expr[] = [...output];
  const guarded: Expr[] = [];
  // These cannot fail, or else copy values that the query reads, and guards, elsewhere.
  const harmless = new Set<Column>();
  for (const node of nodes) {
    for (const column of node.kind === "project" ? node.columns.keys() : [])
      if (!column.fallible) harmless.add(column);
    if (node.kind === "project" || node.kind === "union" || node.kind === "reread") {
      for (const [column, from] of node.columns)
        origins.set(column, [origins.get(column) ?? [], from].flat());
    } else if (node.kind === "join" && guardsKeptRows(node)) {
      roots.push(...joinOperator(node).operator.keys.flatMap(({ values }) => values));
      guarded.push(...node.on);
    } else roots.push(...exprsOf(node).flatMap((expr) => conjunctsOf(expr)));
  }
  const reach = (from: readonly Expr[], columnsFrom: (expr: Expr) => readonly Column[]) => {
    const columns = new Set(from.flatMap(columnsFrom));
    for (const column of columns)
      for (const part of origins.get(column)?.flatMap(columnsFrom) ?? []) columns.add(part);
    return columns;
  };
  return {
    read: reach([...roots, ...guarded], columnsIn),
    settled: reach(roots, (expr) => settledColumns(expr).filter((one) => !harmless.has(one))),
  };
}

/** Whether a row can fail a term on its own side, and so be kept without the other terms being read. */
function guardsKeptRows(join: Join): boolean {
  const keeps = keepsUnmatched(join.type);
  return join.on.some((term) => [0, 1].some((side) => keeps[side] && sideOf(term, join) === side));
}
