import * as messages from "../../diagnostics/messages/check.ts";
import type { Sort } from "../../ir/relation.ts";
import type { OrderSyntax } from "../../syntax/tree.ts";
import type { Operand } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import type { ColumnFinder } from "./find-column.ts";

export function checkOrdering(
  syntax: OrderSyntax,
  finder: ColumnFinder,
  scope: Scope,
): Pick<Sort, "keys" | "distinct"> {
  const { columns, isStar, isComplete } = finder.selection;
  const selected = new Set(columns.map(({ operand }) => operand));
  const isSelected = (operand: Operand) =>
    isStar ? operand.kind === "field" : selected.has(operand);

  // A repeated key is dropped, since it could never break a tie.
  const directions = new Map<Operand, boolean>();
  for (const { item, descending } of syntax.keys) {
    const operand = finder.resolveOperand(item);
    if (!operand || directions.has(operand)) continue;
    if (isComplete && !isSelected(operand)) {
      scope.report(messages.unselectedSortKey(item.written), item.span);
    }
    if (operand.kind === "field") scope.noteRead(operand, item.span);
    scope.noteCompared(operand, item.span);
    directions.set(operand, descending);
  }
  const keys = [...directions].map(([operand, descending]) => ({
    value: operand.column,
    descending,
  }));
  return { distinct: syntax.distinct, keys };
}
