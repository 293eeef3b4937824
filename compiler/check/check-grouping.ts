import type { Span } from "../diagnostics/diagnostic.ts";
import * as messages from "../diagnostics/messages/check.ts";
import type { Aggregate, FieldOperand, Operand } from "../ir/operand.ts";
import type { Grouping } from "../ir/program.ts";
import type { Item, StatementSyntax } from "../syntax/tree.ts";
import { checkCondition } from "./check-condition.ts";
import type { ColumnFinder } from "./find-column.ts";
import type { Scope } from "./scope.ts";

/** The select list decides the groups. GROUP BY only asks for grouping, and is checked against it. */
export function checkGrouping(
  { groupBy, having }: StatementSyntax,
  finder: ColumnFinder,
  scope: Scope,
): Grouping | undefined {
  const { columns, isStar, isComplete } = finder.selection;
  const clause = groupBy ?? having;
  if (!clause && columns.every(({ operand }) => operand.kind === "field")) return undefined;
  if (clause && isStar) return scope.report(messages.groupedStar(), clause.span);

  const keys = new Set<FieldOperand>();
  const aggregates = new Set<Aggregate>();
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

  const admit = (operand: Operand, span: Span) => {
    if (operand.kind === "aggregate") aggregates.add(operand);
    const isKnown = operand.kind === "aggregate" || keys.has(operand) || !isComplete;
    if (!isKnown) scope.report(messages.notGrouped(operand.name), span);
    return isKnown;
  };
  const resolve = (item: Item) => {
    const operand = finder.resolveOperand(item);
    return operand && admit(operand, item.span) ? operand : undefined;
  };
  const condition = having && checkCondition(having.condition, { resolve, admit }, scope);
  return { keys: [...keys], aggregates: [...aggregates], having: condition };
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
