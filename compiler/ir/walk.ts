import type { Column, Expr } from "./expr.ts";
import type { Filter, JoinType, Project, Relation, Scan } from "./relation.ts";

export function inputsOf(relation: Relation): readonly Relation[] {
  switch (relation.kind) {
    case "scan":
    case "reread":
      return [];
    case "join":
      return [relation.left, relation.right];
    case "union":
      return relation.inputs;
    case "with":
      return [relation.table, relation.input];
    default:
      return [relation.input];
  }
}

/** The same node, with each of its inputs changed. */
export function mapInputs(relation: Relation, change: (input: Relation) => Relation): Relation {
  const inputs = inputsOf(relation).map((input) => change(input));
  switch (relation.kind) {
    case "scan":
    case "reread":
      return relation;
    case "join":
      return { ...relation, left: inputs[0], right: inputs[1] };
    case "union":
      return { ...relation, inputs };
    case "with":
      return { ...relation, table: inputs[0], input: inputs[1] };
    default:
      return { ...relation, input: inputs[0] };
  }
}

/** Rebuilds a tree from its leaves up. `change` gets each node after its inputs have been changed. */
export function rewrite(relation: Relation, change: (node: Relation) => Relation): Relation {
  return change(mapInputs(relation, (input) => rewrite(input, change)));
}

/** Lists a tree's nodes, each before its inputs. */
export function nodesIn(relation: Relation): Relation[] {
  return [relation, ...inputsOf(relation).flatMap(nodesIn)];
}

/** The expressions that a node evaluates. */
export function exprsOf(relation: Relation): readonly Expr[] {
  switch (relation.kind) {
    case "scan":
      return [relation.fromKey, relation.toKey].flatMap((one) => (one ? [one.key, one.value] : []));
    case "filter":
      return [relation.condition];
    case "project":
    case "reread":
      return [...relation.columns.values()];
    case "union":
      return [...relation.columns.values()].flat();
    case "unnest":
      return relation.on ? [relation.on] : [];
    case "join":
      return relation.on;
    case "aggregate":
      return [
        ...relation.keys,
        ...relation.calls.flatMap((one) => one.argument ?? one.filter ?? []),
      ];
    case "sort":
      return relation.keys.map(({ value }) => value);
    case "limit":
    case "with":
      return [];
  }
}

/** Lists a relation's scans from left to right, and then those of its subqueries. */
export function scansIn(relation: Relation): Scan[] {
  const nodes = nodesIn(relation);
  const inner = partsOf(nodes.flatMap(exprsOf)).flatMap((part) =>
    part.kind === "subquery" ? scansIn(part.relation) : [],
  );
  return [...nodes.filter((node) => node.kind === "scan"), ...inner];
}

/** The first node at or below this one that does more than work on each row by itself. */
export function belowFilters(relation: Relation): Exclude<Relation, Filter | Project> {
  const isStep = relation.kind === "filter" || relation.kind === "project";
  return isStep ? belowFilters(relation.input) : relation;
}

/** Whether a relation's rows are those of one scan, and so still have their records. */
export function isOfRecords(relation: Relation): boolean {
  return ["scan", "unnest"].includes(belowFilters(relation).kind);
}

/** Makes a function remember its result for each node. Expressions share their parts. */
export function memoized<Node extends object, Result>(compute: (node: Node) => Result) {
  const results = new WeakMap<Node, Result>();
  return (node: Node): Result => {
    if (!results.has(node)) results.set(node, compute(node));
    return results.get(node) as Result;
  };
}

/** The columns that the rows of a relation have. */
export const columnsOf: (relation: Relation) => ReadonlySet<Column> = memoized(
  (relation: Relation) => {
    switch (relation.kind) {
      case "scan":
        return new Set([...relation.columns.keys(), ...(relation.places?.keys() ?? [])]);
      case "union":
      case "reread":
        return new Set(relation.columns.keys());
      case "project":
        return new Set([...columnsOf(relation.input), ...relation.columns.keys()]);
      case "unnest":
        return new Set([
          ...columnsOf(relation.input),
          ...relation.columns.keys(),
          relation.occurrence,
        ]);
      case "aggregate":
        return new Set([...relation.keys, ...relation.calls.map(({ result }) => result)]);
      case "join":
        if (onlyTestsRight(relation.type)) return columnsOf(relation.left);
        return new Set([...columnsOf(relation.left), ...columnsOf(relation.right)]);
      default:
        return columnsOf(relation.input);
    }
  },
);

/** Whether the rows of a relation have every column that an expression reads. */
export function provides(relation: Relation, expr: Expr): boolean {
  return columnsIn(expr).every((column) => columnsOf(relation).has(column));
}

export function argsOf(expr: Expr): readonly Expr[] {
  return "args" in expr ? expr.args : [];
}

/** The columns that an expression reads, each once. */
export const columnsIn: (expr: Expr) => readonly Column[] = memoized((expr: Expr) => {
  if (expr.kind === "column") return [expr];
  const outer = expr.kind === "subquery" ? expr.outer : [];
  return [...new Set([...argsOf(expr).flatMap(columnsIn), ...outer])];
});

/** The parts of some expressions, each once, and each after its own parts. */
export function partsOf(exprs: readonly Expr[]): Expr[] {
  const parts = new Set<Expr>();
  const visit = (expr: Expr): void => {
    if (parts.has(expr)) return;
    argsOf(expr).forEach(visit);
    parts.add(expr);
  };
  exprs.forEach(visit);
  return [...parts];
}

/** Whether a join gives nothing of its right rows. */
export function onlyTestsRight(type: JoinType): boolean {
  return type === "semi" || type === "anti";
}

/** Whether a join keeps the rows of its left and of its right input that have no match. */
export function keepsUnmatched(type: JoinType): [left: boolean, right: boolean] {
  return [["left", "full", "anti", "single"].includes(type), type === "right" || type === "full"];
}

/** Whether an outer join can give a row that has nothing of its left (0) or right (1) input. */
export function canLackSide(side: number, type: JoinType): boolean {
  return keepsUnmatched(type)[1 - side];
}
