// How a subquery depends on the query around it.

import { type ColumnMaker, projected } from "../../functions/columns.ts";
import {
  canFailOnValid,
  conjunctsOf,
  filtered,
  settledColumns,
} from "../../functions/conditions.ts";
import { withArgs } from "../../functions/table.ts";
import type { Call, Column, Expr } from "../../ir/expr.ts";
import type { Aggregate, Join, Relation } from "../../ir/relation.ts";
import {
  argsOf,
  canLackSide,
  columnsIn,
  exprsOf,
  inputsOf,
  memoized,
  nodesIn,
} from "../../ir/walk.ts";
import { isEquality, isPlainInner } from "../joins.ts";

/** Whether an expression reads any of some columns. */
export function readsAny(expr: Expr, columns: readonly Column[]): boolean {
  return columnsIn(expr).some((column) => columns.includes(column));
}

/** Whether an expression reads some column that can be bad only after a test. */
function guardsBytes(expr: Expr, isOwn: (column: Column) => boolean): boolean {
  const settled = settledColumns(expr);
  return columnsIn(expr).some((one) => one.fallible && isOwn(one) && !settled.includes(one));
}

/**
 * What an operator must hold of some columns, so that expressions can be computed from that. A part
 * that guards against bad bytes is held whole, since holding its columns would read those bytes.
 */
export function partsToHold(exprs: readonly Expr[], isHeld: (column: Column) => boolean): Expr[] {
  const [seen, parts] = [new Set<Expr>(), new Array<Expr>()];
  const visit = (part: Expr): void => {
    if (seen.has(part)) return;
    seen.add(part);
    const isWhole = part.kind === "column" || (guardsBytes(part, isHeld) && !canFailOnValid(part));
    if (isWhole && columnsIn(part).every(isHeld)) parts.push(part);
    else argsOf(part).forEach(visit);
  };
  exprs.forEach(visit);
  return parts;
}

/** Makes a test of whether a part of `tree` has other rows for other values of the `outer` columns. */
export function correlationIn(
  tree: Relation,
  outer: readonly Column[],
): (node: Relation) => boolean {
  const tables = new Map(
    nodesIn(tree).flatMap((node) =>
      node.kind === "with" ? [[node.name, node.table] as const] : [],
    ),
  );
  const isCorrelated: (node: Relation) => boolean = memoized((node: Relation) => {
    const table = node.kind === "reread" && tables.get(node.name);
    return table
      ? isCorrelated(table)
      : exprsOf(node).some((expr) => readsAny(expr, outer)) || inputsOf(node).some(isCorrelated);
  });
  return isCorrelated;
}

/** Rows that do not depend on the outer query, and the terms that pick those of one outer row. */
export interface Untied {
  readonly relation: Relation;
  readonly terms: readonly Expr[];
}

/**
 * Takes the terms that read outer columns out of a tree, so that a join can test them. It gives
 * nothing if an operator stands in the way.
 */
export function pullUpTerms(
  tree: Relation,
  outer: readonly Column[],
  columns: ColumnMaker,
): Untied | undefined {
  const isCorrelated = correlationIn(tree, outer);
  const isTied = (expr: Expr) => readsAny(expr, outer);
  const isGuard = (expr: Expr) => guardsBytes(expr, (column) => !outer.includes(column));

  function pull(node: Relation): Untied | undefined {
    if (!isCorrelated(node)) return { relation: node, terms: [] };
    if (node.kind === "join") return pullFromJoin(node);
    if (
      !("input" in node) ||
      node.kind === "limit" ||
      (node.kind === "with" && isCorrelated(node.table))
    )
      return undefined;
    const below = pull(node.input);
    if (!below) return undefined;
    if (node.kind === "filter") {
      // A term that can fail goes too if it follows one of them, which may be its guard.
      const terms = conjunctsOf(node.condition);
      const first = below.terms.length > 0 ? 0 : terms.findIndex(isTied);
      const goes = (term: Expr, at: number) =>
        isTied(term) || (at >= first && canFailOnValid(term));
      return {
        relation: filtered(
          below.relation,
          terms.filter((term, at) => !goes(term, at)),
        ),
        terms: [...below.terms, ...terms.filter(goes)],
      };
    }
    if (exprsOf(node).some(isTied)) return undefined;
    // A sort would read the bytes that a term guards, before that term is tested.
    if (node.kind === "sort" && (node.distinct || below.terms.some(isGuard))) return undefined;
    if (node.kind !== "aggregate")
      return { ...below, relation: { ...node, input: below.relation } };
    return node.keys.length > 0 ? groupByTies(node, below, outer, columns) : undefined;
  }

  function pullFromJoin(join: Join): Untied | undefined {
    const isInner = isPlainInner(join);
    if (!isInner && (canLackSide(0, join.type) || isCorrelated(join.right) || join.on.some(isTied)))
      return undefined;
    const [left, right] = [pull(join.left), pull(join.right)];
    if (!left || !right) return undefined;
    const relation = {
      ...join,
      left: left.relation,
      right: right.relation,
      on: join.on.filter((term) => !isTied(term)),
    };
    return { relation, terms: [...left.terms, ...right.terms, ...join.on.filter(isTied)] };
  }

  return pull(tree);
}

/** Groups by the inner side of each equality too. Then the equalities can be tested on the groups. */
export function groupByTies(
  aggregate: Aggregate,
  { relation, terms }: Untied,
  outer: readonly Column[],
  columns: ColumnMaker,
): Untied | undefined {
  const isOuter = (expr: Expr) => columnsIn(expr).every((column) => outer.includes(column));
  const isInner = (expr: Expr) => !readsAny(expr, outer);
  const keys = new Map<Column, Expr>();
  const lifted: Expr[] = [];
  for (const term of terms.filter((one) => !isInner(one))) {
    const inner = isEquality(term) && term.args.some(isOuter) ? term.args.find(isInner) : undefined;
    if (!inner && !isOuter(term)) return undefined;
    const key = inner && columns.computed(inner);
    if (key) keys.set(key, inner);
    lifted.push(
      key
        ? withArgs(
            term as Call,
            argsOf(term).map((arg) => (arg === inner ? key : arg)),
          )
        : term,
    );
  }
  const input = projected(filtered(relation, terms.filter(isInner)), keys);
  const grouped = { ...aggregate, input, keys: [...aggregate.keys, ...keys.keys()] };
  return { relation: grouped, terms: lifted };
}
