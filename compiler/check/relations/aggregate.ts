import type { Span } from "../../diagnostics/diagnostic.ts";
import type { Aggregate, AggregateCall } from "../../ir/relation.ts";
import type { Item, StatementSyntax } from "../../syntax/tree.ts";
import { checkCondition } from "../expressions/condition.ts";
import type { AggregateOperand, FieldOperand, Operand } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import type { ColumnFinder } from "./find-column.ts";
import { lowerHaving, type LoweredHaving } from "./having.ts";
import * as messages from "../../diagnostics/messages/check.ts";

/** The select list decides the groups. GROUP BY only asks for grouping, and is checked against it. */
export function checkGrouping(
  { groupBy, having }: StatementSyntax,
  finder: ColumnFinder,
  scope: Scope,
): (Pick<Aggregate, "keys" | "calls"> & LoweredHaving) | undefined {
  const { columns, isStar, isComplete } = finder.selection;
  const clause = groupBy ?? having;
  if (!clause && columns.every(({ operand }) => operand.kind === "field")) return undefined;
  if (clause && isStar) return scope.report(messages.groupedStar(), clause.span);

  const keys = new Set<FieldOperand>();
  const aggregates = new Set<AggregateOperand>();
  for (const { operand, span, isCall } of columns) {
    if (operand.kind === "field") keys.add(operand);
    else aggregates.add(operand);
    if (operand.kind === "field" && isCall)
      scope.report(messages.storedAggregate(operand.name), span);
    scope.noteCompared(operand, span);
  }
  for (const item of groupBy?.items ?? []) {
    const operand = finder.resolveOperand(item);
    if (isComplete) checkGroupKey(item, operand, keys, scope);
  }

  const admitIf = (isKnown: boolean, { name }: Operand, span: Span) => {
    if (!isKnown && isComplete) scope.report(messages.notGrouped(name), span);
    return isKnown || !isComplete;
  };
  const admit = (field: FieldOperand, span: Span) => admitIf(liesInKey(field, keys), field, span);
  const resolve = (item: Item) => {
    const operand = finder.resolveOperand(item);
    if (operand?.kind === "aggregate") aggregates.add(operand);
    if (operand?.kind !== "field") return operand;
    return admitIf(keys.has(operand), operand, item.span) ? operand : undefined;
  };
  const condition = having && checkCondition(having.condition, { resolve, admit }, scope);
  const calls = [...aggregates].map((operand): AggregateCall => ({
    function: operand.function,
    argument: operand.argument?.column,
    result: operand.column,
  }));
  const lowered = lowerHaving(condition, new Set(calls.map(({ result }) => result)), scope);
  const columnsOfKeys = [...keys].map(({ column }) => column);
  return { keys: columnsOfKeys, calls: [...calls, ...lowered.counts], ...lowered };
}

/** Whether a field is a key, or some of a key's bytes, as a flag's byte may be. */
function liesInKey(operand: FieldOperand, keys: ReadonlySet<FieldOperand>): boolean {
  const { offset, field, gapsBefore } = operand.element;
  const holdsIt = ({ side, element }: FieldOperand) =>
    side === operand.side &&
    element.gapsBefore.length + gapsBefore.length === 0 &&
    element.offset <= offset &&
    offset + field.length <= element.offset + element.field.length;
  return keys.has(operand) || [...keys].some(holdsIt);
}

function checkGroupKey(
  { written, span }: Item,
  operand: Operand | undefined,
  keys: ReadonlySet<FieldOperand>,
  scope: Scope,
): void {
  if (operand?.kind === "aggregate") scope.report(messages.groupedByAggregate(written), span);
  else if (operand && !keys.has(operand)) {
    const message = keys.size > 0 ? messages.ignoredGroupKey : messages.noGroupKey;
    scope.report(message(written), span);
  }
}
