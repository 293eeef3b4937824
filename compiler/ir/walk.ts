import type { Column, Expr } from "./expr.ts";
import type { Filter, JoinType, Relation, Scan } from "./relation.ts";

export function inputsOf(relation: Relation): Relation[] {
  if (relation.kind === "scan") return [];
  return relation.kind === "join" ? [relation.left, relation.right] : [relation.input];
}

/** Rebuilds a tree from its leaves up. `change` gets each node after its inputs have been changed. */
export function rewrite(relation: Relation, change: (node: Relation) => Relation): Relation {
  const [first, second] = inputsOf(relation).map((input) => rewrite(input, change));
  if (relation.kind === "scan") return change(relation);
  if (relation.kind === "join") return change({ ...relation, left: first, right: second });
  return change({ ...relation, input: first });
}

/** Lists a relation's scans from left to right. */
export function scansIn(relation: Relation): Scan[] {
  return relation.kind === "scan" ? [relation] : inputsOf(relation).flatMap(scansIn);
}

/** The first node at or below this one that is not a filter. */
export function belowFilters(relation: Relation): Exclude<Relation, Filter> {
  return relation.kind === "filter" ? belowFilters(relation.input) : relation;
}

/** Whether the rows of a relation have a column. */
export function provides(relation: Relation, column: Column): boolean {
  if (relation.kind === "scan") return relation.columns.has(column);
  if (relation.kind !== "aggregate") return inputsOf(relation).some((one) => provides(one, column));
  return relation.keys.includes(column) || relation.calls.some(({ result }) => result === column);
}

/** The columns that an expression reads, each once. */
export function columnsIn(expr: Expr): Column[] {
  if (expr.kind === "column") return [expr];
  return expr.kind === "call" ? [...new Set(expr.args.flatMap(columnsIn))] : [];
}

/** Whether a join keeps the rows of its left and of its right input that have no match. */
export function keepsUnmatched(type: JoinType): [left: boolean, right: boolean] {
  return [type === "left" || type === "full", type === "right" || type === "full"];
}

/** Whether an outer join can give a row that has nothing of its left (0) or right (1) input. */
export function canLackSide(side: number, type: JoinType): boolean {
  return keepsUnmatched(type)[1 - side];
}
