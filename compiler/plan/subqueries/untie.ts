// Restates a subquery as the right input of a join.

import type { ColumnMaker } from "../../functions/columns.ts";
import { replacing } from "../../functions/rewriting.ts";
import type { Column, Expr, Subquery } from "../../ir/expr.ts";
import type { Relation, Window } from "../../ir/relation.ts";
import { exprsOf } from "../../ir/walk.ts";
import { groupByTies, pullUpTerms, readsAny, type Untied } from "./correlation.ts";
import { untieByDomain, withOptionalResults } from "./domain.ts";

export interface RightInput extends Untied {
  /** What it selects. It may still read outer columns. */
  readonly value?: Expr;
  /** Its LIMIT, which counts for each outer row. */
  readonly window?: Window;
}

/** A subquery that aggregates all its rows, and so has one row unless HAVING drops that. */
export interface OneGroup extends Untied {
  /** These are for the rows of a left join. */
  readonly value?: Expr;
  readonly exists: Expr[];
}

/** `source` has every value of the outer columns that matters. */
export function untie(subquery: Subquery, source: Relation, columns: ColumnMaker): RightInput {
  const { outer, test } = subquery;
  let { relation, value } = subquery;
  if (outer.length === 0) return { relation, terms: [], value };
  const limit = relation.kind === "limit" && test !== "in" ? relation : undefined;
  relation = limit?.input ?? relation;
  // Without a limit, the order of its rows cannot be seen.
  if (relation.kind === "sort" && !relation.distinct && !limit) relation = relation.input;
  for (; relation.kind === "project"; relation = relation.input)
    value &&= replacing(relation.columns)(value);
  const window = limit && { offset: limit.offset, count: limit.count };
  const pulled = pullUpTerms(relation, outer, columns);
  if (pulled) return { ...pulled, value, window };
  return { ...untieByDomain({ relation, outer, value }, source, columns), window };
}

/** Gives nothing if the subquery is not of this kind, or is tied by more than equalities. */
export function untieOneGroup(
  { relation, value, outer }: Subquery,
  columns: ColumnMaker,
): OneGroup | undefined {
  let exists: Expr[] = [];
  for (; relation.kind === "project" || relation.kind === "filter"; relation = relation.input) {
    if (relation.kind === "filter") exists = [relation.condition, ...exists];
    else [value, exists] = restated(value, exists, relation.columns);
  }
  if (relation.kind !== "aggregate" || relation.keys.length > 0) return undefined;
  if (exprsOf(relation).some((expr) => readsAny(expr, outer))) return undefined;
  const pulled = pullUpTerms(relation.input, outer, columns);
  const { relation: optional, results } = withOptionalResults(relation, columns);
  const grouped = pulled && groupByTies(optional, pulled, outer, columns);
  [value, exists] = restated(value, exists, results);
  return grouped && { ...grouped, value, exists };
}

function restated(
  value: Expr | undefined,
  terms: Expr[],
  columns: ReadonlyMap<Column, Expr>,
): [Expr | undefined, Expr[]] {
  const replace = replacing(columns);
  return [value && replace(value), terms.map(replace)];
}
