import type { Span } from "../diagnostics/diagnostic.ts";
import * as messages from "../diagnostics/messages/check.ts";
import type { Aggregate, FieldOperand, Operand } from "../ir/operand.ts";
import type { Grouping } from "../ir/program.ts";
import type { Item, StatementSyntax } from "../syntax/tree.ts";
import { checkCondition } from "./check-condition.ts";
import { ColumnFinder } from "./find-column.ts";
import type { Scope } from "./scope.ts";
import type { Selection } from "./select-columns.ts";

/** The select list decides the groups. GROUP BY only asks for grouping, and is checked against it. */
export function checkGrouping(
  { groupBy, having }: StatementSyntax,
  { columns, isStar, isComplete }: Selection,
  scope: Scope,
): Grouping | undefined {
  const clause = groupBy ?? having;
  if (!clause && columns.every(({ operand }) => operand.kind === "field")) return undefined;
  if (clause && isStar) return scope.report(messages.groupedStar(), clause.span);

  const keys = new Set<FieldOperand>();
  const aggregates = new Set<Aggregate>();
  for (const { operand, span } of columns) {
    if (operand.kind === "field") keys.add(operand);
    else aggregates.add(operand);
    scope.noteCompared(operand, span);
  }
  // With a column missing, these clauses would be blamed for it.
  if (!isComplete) return undefined;

  const finder = new ColumnFinder(columns, scope);
  const resolveResult = (item: Item) => finder.resolveOperand(item);
  for (const item of groupBy?.items ?? []) checkGroupKey(item, resolveResult(item), keys, scope);

  const admit = (operand: Operand, span: Span) => {
    if (operand.kind === "aggregate") aggregates.add(operand);
    else if (!keys.has(operand)) scope.report(messages.notGrouped(operand.name), span);
    return operand.kind === "aggregate" || keys.has(operand);
  };
  const resolve = (item: Item) => {
    const operand = resolveResult(item);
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
