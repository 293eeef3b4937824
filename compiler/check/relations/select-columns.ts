import { starCount } from "../../layouts/elements.ts";
import { headingOf } from "../../syntax/heading.ts";
import { subscripted } from "../../syntax/items.ts";
import { MAX_COLUMNS } from "../../syntax/limits.ts";
import { isItem, type SelectedItem, type SelectList, type Wildcard } from "../../syntax/tree.ts";
import type { Clause } from "../expressions/clause.ts";
import { loosely, matchConditions, matchFields } from "../names/match-name.ts";
import type { Scope } from "../names/scope.ts";
import {
  expandStar,
  qualifyClashes,
  resolveWildcard,
  type Star,
  starSize,
  starsOf,
} from "./expand-star.ts";
import type { SelectedColumn, Selection } from "./selection.ts";
import * as messages from "../../diagnostics/messages/check.ts";

/** `readsStar` is false if whole records are taken, or none, and so there is no limit on columns. */
export function selectColumns(select: SelectList, readsStar: boolean, clause: Clause): Selection {
  const { scope } = clause;
  const readsColumns = readsStar || select.kind === "items";
  const { span } = select;
  const isStar = select.kind !== "items";
  const items = select.kind === "items" ? select.items : [];
  const aliases = new Set(
    items.flatMap((one) => (one.kind === "item" && one.alias ? one.alias.toUpperCase() : [])),
  );
  const partsOf = (one: SelectedItem | Wildcard): (Star | SelectedColumn | undefined)[] => {
    if (one.kind === "item") return [selectItem(one, clause)];
    return one.of ? [resolveWildcard(one.of, one.span, scope)] : starsOf(one.span, scope);
  };
  const parts = isStar ? starsOf(span, scope) : items.flatMap(partsOf);
  const found = parts.filter((part) => part !== undefined);
  const count = found.reduce((sum, part) => sum + ("subscripts" in part ? starSize(part) : 1), 0);

  if (count > MAX_COLUMNS || (count === 0 && found.length === parts.length)) {
    const message =
      count > 0
        ? messages.tooManyColumns(count, MAX_COLUMNS)
        : messages.noColumns(namedInstead(found));
    if (readsColumns) scope.report(message, span);
    return { columns: [], isStar, isComplete: !readsColumns, aliases };
  }

  const columns = found.flatMap((part) => ("subscripts" in part ? expandStar(part, scope) : part));
  for (const { operand, span } of readsColumns ? columns : []) scope.noteRead(operand, span);
  const isComplete = found.length === parts.length;
  return { columns: qualifyClashes(columns, scope), isStar, isComplete, aliases };
}

/** Suggests what to select when stars give no column, unless the layout has only FILLER. */
function namedInstead(parts: readonly (Star | SelectedColumn)[]): string | undefined {
  for (const { side, within } of parts.filter((part) => "subscripts" in part)) {
    const { layout } = side;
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

function isFieldName(text: string, { sides }: Scope): boolean {
  const name = loosely({ name: text.toUpperCase(), qualifiers: [], subscripts: [] });
  return matchFields(name, sides).length + matchConditions(name, sides).length > 0;
}

function selectItem(
  { item, alias, bareAlias, span }: SelectedItem,
  clause: Clause,
): SelectedColumn | undefined {
  const operand = clause.value(item);
  if (operand && alias && bareAlias && isFieldName(alias, clause.scope))
    clause.scope.report(messages.missingComma(alias), bareAlias);
  const heading = () => (isItem(item) ? item.written : headingOf(span.file, span));
  const isCall = item.kind === "aggregate";
  const origin = alias === undefined ? "item" : "alias";
  return operand && { name: alias ?? heading(), operand, origin, span, isCall };
}
