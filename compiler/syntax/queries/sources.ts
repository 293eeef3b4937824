import * as messages from "../../diagnostics/messages/syntax.ts";
import type { Cursor } from "../cursor.ts";
import { parseLooseList } from "../lists.ts";
import type { Parser } from "../parser.ts";
import type { SourceSyntax } from "../tree.ts";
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
  while (parser.at("AS") || parser.at("USING")) {
    if (parser.at("USING", "(")) parser.expected("a layout");
    const keyword = parser.take();
    if (keyword.key === "AS" ? alias : using) {
      parser.diagnostics.report(messages.givenTwice(keyword.key), parser.spanOf(keyword));
    }
    if (keyword.key === "AS") alias = parseAlias(parser);
    else using = parseUsing(parser);
    alias ??= acceptBareAlias(parser);
  }
  return { kind: "source", names, promisesOrder, alias, using, span };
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
