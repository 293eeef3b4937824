import * as messages from "../diagnostics/messages/syntax.ts";
import type { Cursor } from "./cursor.ts";
import { parseDataset } from "./datasets.ts";
import { parseField, parseName } from "./items.ts";
import { atCertainClause } from "./keywords.ts";
import { parseList, parseLooseList } from "./lists.ts";
import type { JoinSyntax, Operation, SourceSyntax } from "./tree.ts";

const JOIN_KINDS = new Map<string, JoinSyntax["kind"]>([
  ["JOIN", "inner"],
  ["INNER", "inner"],
  ["LEFT", "left"],
  ["RIGHT", "right"],
  ["FULL", "full"],
]);

export function parseSource(cursor: Cursor): SourceSyntax {
  const promisesOrder = acceptBeforeName(cursor, "NOSORT");
  const first = cursor.peek();
  const names = cursor.at("(") ? parseLooseList(cursor, parseDataset) : [parseDataset(cursor)];
  const span = cursor.spanFrom(first);

  let alias: SourceSyntax["alias"];
  let using: SourceSyntax["using"];
  while (cursor.at("AS") || cursor.at("USING")) {
    const keyword = cursor.take();
    if (keyword.key === "AS" ? alias : using) {
      cursor.diagnostics.report(messages.givenTwice(keyword.key), cursor.spanOf(keyword));
    }
    if (keyword.key === "AS") alias = parseAlias(cursor);
    else using = parseUsing(cursor);
  }
  return { names, promisesOrder, alias, using, span };
}

export function atJoin(cursor: Cursor): boolean {
  return JOIN_KINDS.has(cursor.peek().key);
}

export function parseJoin(cursor: Cursor): JoinSyntax {
  const first = cursor.take();
  const kind = JOIN_KINDS.get(first.key) ?? "inner";
  if (kind !== "inner") cursor.accept("OUTER");
  if (first.key !== "JOIN") cursor.expect("JOIN");
  const span = cursor.spanFrom(first);
  acceptBeforeName(cursor, "FROM");
  const source = parseSource(cursor);
  cursor.expect("ON", "a join names its keys, as in ON VOLSER = VOLSER; an alias follows AS");
  const start = cursor.peek();
  const operands = parseList(cursor, parseEquality, { separator: "AND" });
  const on = {
    kind: "operation",
    operator: "AND",
    operands,
    span: cursor.spanFrom(start),
  } as const;
  return { kind, source, on, span };
}

function parseEquality(cursor: Cursor): Operation {
  const left = parseField(cursor);
  cursor.expect("=", "ON only matches equal fields; put other conditions in WHERE");
  const operands = [left, parseField(cursor)];
  return { kind: "operation", operator: "=", operands, span: cursor.spanFrom(left.span) };
}

function parseAlias(cursor: Cursor): SourceSyntax["alias"] {
  const first = cursor.peek();
  if (atCertainClause(cursor) && cursor.peek(1).key !== "USING") cursor.expected("an alias");
  return { name: parseName(cursor, "an alias").toUpperCase(), span: cursor.spanFrom(first) };
}

function parseUsing(cursor: Cursor): SourceSyntax["using"] {
  const first = cursor.peek();
  if (acceptBeforeName(cursor, "DEFERRED")) return { kind: "deferred", span: cursor.spanOf(first) };
  if (acceptBeforeName(cursor, "FROMDATASET")) {
    return { kind: "fromdataset", span: cursor.spanOf(first) };
  }
  return { kind: "name", ...parseDataset(cursor) };
}

/** Takes a keyword where a data set name could stand, unless it is that name's first qualifier. */
function acceptBeforeName(cursor: Cursor, keyword: string): boolean {
  return !cursor.at(keyword, ".") && cursor.accept(keyword);
}
