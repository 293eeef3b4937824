import * as messages from "../../diagnostics/messages/check.ts";
import type { Span } from "../../diagnostics/diagnostic.ts";
import { hasSubquery, keyOf, substitution } from "../../functions/rewriting.ts";
import { apply } from "../../functions/table.ts";
import type { Column, Expr } from "../../ir/expr.ts";
import { columnsIn } from "../../ir/walk.ts";
import { headingOf } from "../../syntax/heading.ts";
import { UNICODE } from "../../text/code-page.ts";
import { withPage } from "../expressions/code-pages.ts";
import { computed, type Operand } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import type { SelectedColumn } from "./selection.ts";

/** Where each column is first named outside an aggregate. */
export class ColumnUses {
  readonly spans = new Map<Column, Span>();
  /** The columns that are read for level-88 or flag names. */
  readonly byCondition = new Set<Column>();

  readonly note = (column: Column, span: Span, isByCondition = false): void => {
    if (!this.spans.has(column)) this.spans.set(column, span);
    if (isByCondition) this.byCondition.add(column);
  };
}

/** The keys of a query's groups. Once they are known, it turns values of rows into values of groups. */
export class Grouping {
  /** The keys that must be computed from each row. */
  readonly computedKeys = new Map<Column, Expr>();
  private readonly keysByValue = new Map<string, Column>();
  private readonly aggregates: ReadonlySet<Column>;
  private readonly scope: Scope;
  /** It is kept, so that a subquery that several clauses have stays one object. */
  private restate?: (value: Expr) => Expr;

  constructor(scope: Scope) {
    this.scope = scope;
    this.aggregates = new Set(scope.aggregates.map(({ value }) => value));
  }

  get keys(): Column[] {
    return [...this.keysByValue.values()];
  }

  hasAggregate(value: Expr): boolean {
    return columnsIn(value).some((column) => this.aggregates.has(column));
  }

  /** Whether a value can differ between the rows of the query. */
  variesByRow(value: Expr): boolean {
    return columnsIn(value).some((column) => this.scope.isOwn(column));
  }

  has(value: Expr): boolean {
    return this.keysByValue.has(keyOf(value));
  }

  addKey(value: Expr): void {
    if (this.has(value)) return;
    const isOwnColumn = value.kind === "column" && this.scope.isOwn(value);
    const column = isOwnColumn ? value : this.scope.state.columns.computed(value);
    if (column !== value) this.computedKeys.set(column, value);
    this.keysByValue.set(keyOf(value), column);
    this.restate = undefined;
  }

  /** The same value, computed from the keys and aggregates of a group. */
  overGroups(value: Expr): Expr {
    this.restate ??= substitution((part) => (this.variesByRow(part) ? this.keyFor(part) : part));
    return this.restate(value);
  }

  /** A key has a code page, which the same text inside an expression may still lack. */
  private keyFor(value: Expr): Expr | undefined {
    const paged = withPage(computed(value, ""), this.scope).value;
    const key = this.keysByValue.get(keyOf(paged));
    const isOtherPage = paged !== value && key?.type.kind === "text" && key.type.page !== UNICODE;
    return isOtherPage ? apply("CONVERT", [key], value.type) : key;
  }

  /** The columns of a value that its group does not have. */
  ungrouped(value: Expr): Column[] {
    const keys = new Set(this.keysByValue.values());
    const isKnown = (column: Column) =>
      keys.has(column) || this.aggregates.has(column) || !this.scope.isOwn(column);
    return columnsIn(this.overGroups(value)).filter((column) => !isKnown(column));
  }
}

/** A value that a clause has, and where. */
export interface Placed {
  readonly operand: Operand;
  readonly span: Span;
}

/** Rows are grouped by every selected item that has no aggregate, and by GROUP BY's items. */
export function chooseKeys(
  selected: readonly SelectedColumn[],
  listed: readonly Placed[],
  needsListed: boolean,
  scope: Scope,
): Grouping {
  const grouping = new Grouping(scope);
  const plain = selected
    .filter(
      ({ operand: { value } }) => !grouping.hasAggregate(value) && grouping.variesByRow(value),
    )
    .map((column) => ({ ...column, operand: withPage(column.operand, scope) }));
  for (const { operand, span, isCall } of plain) {
    if (isCall && operand.kind === "field")
      scope.report(messages.storedAggregate(operand.name), span);
    if (!hasSubquery(operand.value)) grouping.addKey(operand.value);
    scope.noteCompared(operand, span);
  }
  const unselected = listed.filter(({ operand, span }) => {
    const isAggregate = grouping.hasAggregate(operand.value);
    if (isAggregate) scope.report(messages.groupedByAggregate(headingOf(span.file, span)), span);
    return !isAggregate && !grouping.has(operand.value);
  });
  if (unselected.length > 0 && (plain.length === 0 || needsListed)) {
    scope.noteBeyondClassic("grouping by a field that is not selected", unselected[0].span);
  }
  for (const { operand, span } of unselected) {
    if (scope.state.isClassic && plain.length > 0 && !needsListed) {
      scope.report(messages.ignoredGroupKey(headingOf(span.file, span)), span);
    } else {
      grouping.addKey(operand.value);
      scope.noteCompared(operand, span);
    }
  }
  // A subquery that the other keys decide is run once for each group, and not for each row.
  for (const { operand } of plain)
    if (grouping.ungrouped(operand.value).length > 0) grouping.addKey(operand.value);
  return grouping;
}
