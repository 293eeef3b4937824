import { conjunctsOf, settledColumns } from "../functions/conditions.ts";
import type { Column, Expr } from "../ir/expr.ts";
import type { Relation } from "../ir/relation.ts";
import { columnsIn, exprsOf } from "../ir/walk.ts";

export interface ColumnUsage {
  /** The columns that the output or some operator depends on. */
  readonly read: ReadonlySet<Column>;
  /** Those among them that are read whatever a CASE, COALESCE or OR decides. */
  readonly settled: ReadonlySet<Column>;
}

export function columnUsage(nodes: readonly Relation[], output: readonly Column[]): ColumnUsage {
  const origins = new Map<Column, Expr[]>();
  const roots: Expr[] = [...output];
  for (const node of nodes) {
    if (node.kind === "project" || node.kind === "union" || node.kind === "reread") {
      for (const [column, from] of node.columns)
        origins.set(column, [origins.get(column) ?? [], from].flat());
    } else roots.push(...exprsOf(node).flatMap((expr) => conjunctsOf(expr)));
  }
  const reach = (columnsFrom: (expr: Expr) => readonly Column[]) => {
    const columns = new Set(roots.flatMap(columnsFrom));
    for (const column of columns)
      for (const part of origins.get(column)?.flatMap(columnsFrom) ?? []) columns.add(part);
    return columns;
  };
  return { read: reach(columnsIn), settled: reach(settledColumns) };
}
