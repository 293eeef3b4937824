import * as messages from "../../diagnostics/messages/check.ts";
import { canYieldNull } from "../../functions/conditions.ts";
import { keyOf, substitution } from "../../functions/rewriting.ts";
import { apply, nullOf } from "../../functions/table.ts";
import type { Expr } from "../../ir/expr.ts";
import type { Sort } from "../../ir/relation.ts";
import { columnsIn } from "../../ir/walk.ts";
import { headingOf } from "../../syntax/heading.ts";
import type { OrderSyntax, SortKeySyntax } from "../../syntax/tree.ts";
import type { Clause } from "../expressions/clause.ts";
import type { ColumnFinder } from "./find-column.ts";
import type { Placed } from "./grouping.ts";

export type SortKey = Placed & Omit<SortKeySyntax, "item">;

export function checkSortKeys(
  syntax: OrderSyntax,
  finder: ColumnFinder,
  clause: Clause,
  isDistinct: boolean,
): SortKey[] {
  const { scope } = clause;
  const { columns, isStar, isComplete } = finder.selection;
  const selected = new Set(columns.map(({ operand }) => keyOf(operand.value)));
  // A repeated key is dropped, since it could never break a tie.
  const keys = new Map<string, SortKey>();
  for (const { item, ...direction } of syntax.keys) {
    const { span } = item;
    const operand = finder.resolveKey(item, clause);
    if (!operand || keys.has(keyOf(operand.value))) continue;
    const isSelected =
      selected.has(keyOf(operand.value)) || (isStar && !isDistinct && operand.kind === "field");
    if (isComplete && !isSelected) {
      const isDecided =
        columnsIn(
          substitution((part) => (selected.has(keyOf(part)) ? nullOf(part.type) : undefined))(
            operand.value,
          ),
        ).length === 0;
      if (isDistinct && !isDecided)
        scope.report(messages.unselectedSortKey(headingOf(span.file, span)), span);
      else scope.noteBeyondClassic("ordering by what is not selected", span);
    }
    scope.noteRead(operand, span);
    scope.noteCompared(operand, span);
    keys.set(keyOf(operand.value), { operand, span, ...direction });
  }
  return [...keys.values()];
}

/** The keys of the IR for one key of ORDER BY. There, NULL is below every value. */
export function sortKeysOf(value: Expr, { descending, nulls }: SortKey): Sort["keys"] {
  const isUsual = !nulls || (nulls === "last") === descending || !canYieldNull(value);
  const ofNulls = isUsual ? [] : [{ value: apply("IS NULL", [value]), descending }];
  return [...ofNulls, { value, descending }];
}
