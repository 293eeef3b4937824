import { starCount } from "../../layouts/elements.ts";
import { subscripted } from "../../syntax/items.ts";
import { MAX_COLUMNS } from "../../syntax/limits.ts";
import type { SelectedItem, SelectList } from "../../syntax/tree.ts";
import { resolveItem } from "../names/resolve-item.ts";
import type { Scope } from "../names/scope.ts";
import { expandStar, qualifyClashes, resolveWildcard, starSize, type Star } from "./expand-star.ts";
import type { SelectedColumn, Selection } from "./selection.ts";
import * as messages from "../../diagnostics/messages/check.ts";

/** `readsColumns` is false if the output takes whole records, and so has no limit on columns. */

export function selectColumns(select: SelectList, readsColumns: boolean, scope: Scope): Selection {
  const { span } = select;
  const isStar = select.kind !== "items";
  const items = select.kind === "items" ? select.items : [];
  const aliases = new Set(
    items.flatMap((one) => (one.kind === "item" && one.alias ? one.alias.toUpperCase() : [])),
  );
  const parts = isStar
    ? scope.sides.map((side): Star => ({ side, subscripts: [], span }))
    : items.map((one) =>
        one.kind === "item" ? selectItem(one, scope) : resolveWildcard(one, scope),
      );
  const found = parts.filter((part) => part !== undefined);
  const count = found.reduce((sum, part) => sum + ("side" in part ? starSize(part) : 1), 0);

  if (count > MAX_COLUMNS || (count === 0 && found.length === parts.length)) {
    const message =
      count > 0
        ? messages.tooManyColumns(count, MAX_COLUMNS)
        : messages.noColumns(namedInstead(found));
    if (readsColumns) scope.report(message, span);
    return { columns: [], isStar, isComplete: !readsColumns, aliases };
  }

  const columns = found.flatMap((part) => ("side" in part ? expandStar(part, scope) : part));
  for (const { operand, span } of readsColumns ? columns : []) {
    if (operand.kind === "field") scope.noteRead(operand, span);
  }
  const isComplete = found.length === parts.length;
  return { columns: qualifyClashes(columns, scope), isStar, isComplete, aliases };
}

/** Suggests what to select when stars give no column, unless the layout has only FILLER. */
function namedInstead(parts: readonly (Star | SelectedColumn)[]): string | undefined {
  for (const { side, within } of parts.filter((part) => "side" in part)) {
    const { layout } = side.source;
    const fields = layout.fields.filter(({ groups }) => !within || groups.includes(within.name));
    const group = fields.find((field) => field.isGroup && starCount(layout, field) > 0);
    const field = fields.find(({ isGroup }) => !isGroup);
    if (group) return `${group.name}.*`;
    if (field)
      return subscripted(
        field.name,
        field.tables.map(() => 1),
      );
  }
  return undefined;
}

function selectItem({ item, alias, span }: SelectedItem, scope: Scope): SelectedColumn | undefined {
  const operand = resolveItem(item, scope);
  const isCall = item.kind === "aggregate";
  const origin = alias === undefined ? "item" : "alias";
  return operand && { name: alias ?? item.written, operand, origin, span, isCall };
}
