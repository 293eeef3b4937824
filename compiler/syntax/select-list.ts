import * as messages from "../diagnostics/messages/syntax.ts";
import type { Cursor } from "./cursor.ts";
import { parseItem, parseName } from "./items.ts";
import { atCertainClause } from "./keywords.ts";
import { MAX_COLUMNS } from "./limits.ts";
import { parseList } from "./lists.ts";
import type { SelectedItem, SelectList, Wildcard } from "./tree.ts";

export function parseSelectList(cursor: Cursor): SelectList {
  const first = cursor.peek();
  if (cursor.accept("*")) {
    const kind = cursor.accept("DUMP") ? "dump" : "star";
    if (cursor.at(",")) cursor.expected("FROM", "to add to all the fields, select ALIAS.* instead");
    return { kind, span: cursor.spanFrom(first) };
  }
  const next = cursor.peek(1);
  if (first.key === "DISTINCT" && next.kind === "word" && !/^(?:FROM|AS|OF)$/.test(next.key)) {
    cursor.fail(messages.noDistinct(), cursor.spanOf(first));
  }
  const limit = { count: MAX_COLUMNS, message: messages.tooManyItems };
  const items = parseList(cursor, parseSelectedItem, { limit });
  return { kind: "items", items, span: cursor.spanFrom(first) };
}

function parseSelectedItem(cursor: Cursor): SelectedItem | Wildcard {
  const item = parseItem(cursor);
  if (item.kind === "field" && cursor.accept(".")) {
    cursor.expect("*");
    cursor.noteExtension("ALIAS.* or GROUP.*", item.span);
    return { kind: "wildcard", of: item, span: cursor.spanFrom(item.span) };
  }
  const keyword = cursor.peek();
  if (!cursor.accept("AS")) return { kind: "item", item, span: item.span };
  if (atCertainClause(cursor)) cursor.expected("a column name");
  const alias = parseName(cursor, "a column name");
  cursor.noteExtension("AS on a selected item", keyword);
  return { kind: "item", item, alias, span: cursor.spanFrom(item.span) };
}
