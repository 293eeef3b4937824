import * as messages from "../../diagnostics/messages/syntax.ts";
import type { Cursor } from "../cursor.ts";
import { parseField, parseName } from "../items.ts";
import { atCertainClause } from "../keywords.ts";
import { parseLooseList } from "../lists.ts";
import type { Parser } from "../parser.ts";
import type { SourceSyntax, UnnestSyntax } from "../tree.ts";
import { acceptBareAlias, parseAlias } from "./aliases.ts";
import { parseDataset } from "./datasets.ts";

export function parseSource(parser: Parser): SourceSyntax {
  parser.countSource();
  const promisesOrder = acceptBeforeName(parser, "NOSORT");
  const first = parser.peek();
  const names = parser.at("(") ? parseLooseList(parser, parseDataset) : [parseDataset(parser)];
  const span = parser.spanFrom(first);

  let alias = acceptBareAlias(parser);
  let using: SourceSyntax["using"];
  let type: SourceSyntax["type"];
  while (parser.at("AS") || parser.at("USING") || parser.at("TYPE")) {
    if (parser.at("USING", "(")) parser.expected("a layout");
    const keyword = parser.take();
    if ({ AS: alias, USING: using, TYPE: type }[keyword.key]) {
      parser.diagnostics.report(messages.givenTwice(keyword.key), parser.spanOf(keyword));
    }
    if (keyword.key === "AS") alias = parseAlias(parser);
    else if (keyword.key === "USING") using = parseUsing(parser);
    else {
      parser.noteNewForm("TYPE", keyword);
      type = parseType(parser);
    }
    alias ??= acceptBareAlias(parser);
  }
  return { kind: "source", names, promisesOrder, alias, using, type, span };
}

function parseType(cursor: Cursor): SourceSyntax["type"] {
  const first = cursor.peek();
  if (atCertainClause(cursor)) cursor.expected("a record type");
  return { name: parseName(cursor, "a record type").toUpperCase(), span: cursor.spanFrom(first) };
}

/** With USING after it, `UNNEST(X)` is a member of a data set. So it is in a classic statement. */
export function atUnnest(cursor: Cursor, distance = 0): boolean {
  const [word, parenthesis] = [cursor.peek(distance), cursor.peek(distance + 1)];
  if (cursor.isClassic || word.key !== "UNNEST" || parenthesis.key !== "(") return false;
  return cursor.peek(cursor.pastParentheses(distance + 1) ?? 0).key !== "USING";
}

export function parseUnnest(parser: Parser): UnnestSyntax {
  parser.countSource();
  const first = parser.take();
  parser.expect("(");
  const table = parseField(parser);
  parser.expect(")");
  parser.noteNewForm("UNNEST", first);
  const span = parser.spanFrom(first);
  const alias = parser.accept("AS") ? parseAlias(parser) : acceptBareAlias(parser);
  return { kind: "unnest", table, alias, span };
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
export function acceptBeforeName(cursor: Cursor, keyword: string): boolean {
  return !cursor.at(keyword, ".") && cursor.accept(keyword);
}
