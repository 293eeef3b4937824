import * as messages from "../../diagnostics/messages/check.ts";
import { projected } from "../../functions/columns.ts";
import { conjunctsOf, filtered } from "../../functions/conditions.ts";
import { isConstant, keyOf, substitution } from "../../functions/rewriting.ts";
import type { Column, Expr } from "../../ir/expr.ts";
import type { AggregateCall, Relation } from "../../ir/relation.ts";
import type { SelectSyntax } from "../../syntax/tree.ts";
import { withPage } from "../expressions/code-pages.ts";
import { clauseOf } from "../expressions/expression.ts";
import { columnOf, computed, type NamedOperand, type Operand } from "../names/operand.ts";
import type { QueryResult, QueryUse, Scope } from "../names/scope.ts";
import { recordsOf } from "../names/side.ts";
import { ColumnFinder } from "./find-column.ts";
import { chooseKeys, ColumnUses, type Placed } from "./grouping.ts";
import { checkHavingUses, lowerHaving, reportUngrouped } from "./having.ts";
import { selectColumns } from "./select-columns.ts";
import type { SelectedColumn } from "./selection.ts";
import { checkSortKeys, sortKeysOf } from "./sort.ts";

/** A checked SELECT, with all that the output clauses need of it. */
export interface CheckedSelect extends QueryResult {
  readonly scope: Scope;
  readonly finder: ColumnFinder;
  readonly columns: readonly SelectedColumn[];
  /** Its relation, with conditions that are tested on each row that WHERE passes. */
  asserting(assertions: readonly Expr[]): Relation;
}

/** Checks each clause. One with an error is left out, so that the rest is still checked. */
export function checkSelect(
  syntax: Omit<SelectSyntax, "from">,
  from: () => Relation,
  scope: Scope,
  use: QueryUse,
): CheckedSelect {
  const uses = { selected: new ColumnUses(), having: new ColumnUses(), sorted: new ColumnUses() };
  const readsStar = syntax.distinct || (use.readsStar?.(scope) ?? true);
  const selection = selectColumns(
    syntax.select,
    readsStar,
    clauseOf({ scope, noteUse: uses.selected.note }),
  );
  const finder = new ColumnFinder(selection, scope);
  const input = from();
  const where =
    syntax.where &&
    clauseOf({ scope, refuseAggregate: messages.aggregateInWhere }).condition(syntax.where);
  const listed = (syntax.groupBy?.items ?? []).flatMap((item) => {
    const operand = finder.resolveKey(
      item,
      clauseOf({ scope, findSelected: (name) => finder.findForGrouping(name) }),
    );
    return operand ? { operand: withPage(operand, scope), span: item.span } : [];
  });
  const overResult = ({ note }: ColumnUses) =>
    clauseOf({ scope, findSelected: (name) => finder.find(name), noteUse: note });
  const having = syntax.having && overResult(uses.having).condition(syntax.having.condition);
  const sortKeys = syntax.orderBy
    ? checkSortKeys(syntax.orderBy, finder, overResult(uses.sorted), syntax.distinct)
    : [];

  const asksForGroups = syntax.groupBy ?? syntax.having;
  if (asksForGroups && selection.isStar && readsStar)
    scope.report(messages.groupedStar(), asksForGroups.span);
  const isGrouped = asksForGroups !== undefined || scope.aggregates.length > 0;
  const selectedValues = new Set(selection.columns.map(({ operand }) => operand.value));
  const needsListed = listed.some(
    ({ operand: { value } }) =>
      !selectedValues.has(value) && uses.having.spans.has(value as Column),
  );
  const keyed = selection.isStar && !readsStar ? [] : selection.columns;
  const grouping = isGrouped
    ? chooseKeys(keyed, selection.isComplete ? listed : [], needsListed, scope)
    : undefined;
  const lowered = grouping && lowerHaving(having, grouping, scope);
  if (grouping && lowered && selection.isComplete && !(selection.isStar && asksForGroups)) {
    const strays = (all: readonly Placed[]) =>
      all.flatMap(({ operand }) => grouping.ungrouped(withPage(operand, scope).value));
    reportUngrouped(strays(selection.columns), uses.selected, "the select list", scope);
    checkHavingUses(lowered, uses.having, grouping, scope);
    reportUngrouped(strays(sortKeys), uses.sorted, "ORDER BY", scope);
  }

  const result = new ResultColumns(scope, (value) => grouping?.overGroups(value) ?? value);
  const columns = selection.columns.map((column) => ({ ...column, operand: result.add(column) }));
  const keys = sortKeys.flatMap((key) => sortKeysOf(result.valueOf(key.operand), key));

  function asserting(assertions: readonly Expr[]): Relation {
    const fromHaving = lowered?.where ?? [];
    const fromWhere = !where ? [] : fromHaving.length > 0 ? conjunctsOf(where) : [where];
    let relation = filtered(filtered(input, [...fromWhere, ...fromHaving]), assertions);
    if (grouping && lowered) {
      const calls = scope.aggregates.map(
        ({ function: name, argument, distinct, value }): AggregateCall => {
          return { function: name, argument: argument?.value, distinct, result: value };
        },
      );
      const rows = projected(relation, grouping.computedKeys);
      relation = filtered(
        {
          kind: "aggregate",
          input: rows,
          keys: grouping.keys,
          calls: [...calls, ...lowered.counts],
        },
        lowered.having,
      );
    }
    relation = projected(relation, result.computed);
    if (syntax.distinct)
      relation = distinctRows(
        relation,
        columns.map(({ operand }) => columnOf(operand)),
      );
    if (syntax.orderBy)
      relation = { kind: "sort", input: relation, keys, distinct: syntax.orderBy.distinct };
    const { limit: count = Infinity, offset = 0 } = syntax;
    return count < Infinity || offset > 0
      ? { kind: "limit", input: relation, count, offset }
      : relation;
  }

  const records = isGrouped || syntax.distinct ? [] : scope.sides.flatMap(recordsOf);
  return { scope, finder, columns, records, relation: asserting([]), asserting };
}

export function distinctRows(input: Relation, columns: readonly Column[]): Relation {
  return { kind: "aggregate", input, keys: [...new Set(columns)], calls: [] };
}

/** Gives each selected value a column. */
class ResultColumns {
  readonly computed = new Map<Column, Expr>();
  private readonly byValue = new Map<string, Column>();
  private readonly scope: Scope;
  private readonly overRows: (value: Expr) => Expr;

  /** `overRows` restates a value for the rows that the query gives. */
  constructor(scope: Scope, overRows: (value: Expr) => Expr) {
    this.scope = scope;
    this.overRows = overRows;
  }

  add({ name, operand }: NamedOperand): Operand {
    const value = this.overRows(withPage(operand, this.scope).value);
    const isOwnColumn = value.kind === "column" && this.scope.isOwn(value);
    if (isOwnColumn && value === operand.value) return operand;
    const column = isOwnColumn
      ? value
      : (this.byValue.get(keyOf(value)) ?? this.scope.state.columns.computed(value, name));
    if (column !== value) this.computed.set(column, value);
    this.byValue.set(keyOf(value), column);
    return {
      ...computed(column, name),
      constant: isConstant(operand.value) ? operand.value : undefined,
    };
  }

  /** A value that may not be selected, read from the selected columns where they have it. */
  valueOf(operand: Operand): Expr {
    const value = this.overRows(withPage(operand, this.scope).value);
    return substitution((part) => this.byValue.get(keyOf(part)))(value);
  }
}
