import type { Diagnostics, SourceFile } from "../../diagnostics/diagnostic.ts";
import { notInMap } from "../../diagnostics/messages/layouts.ts";
import { parseLoneExpression } from "../../syntax/parse.ts";
import type { Expression } from "../../syntax/tree.ts";
import { partsOfSyntax } from "../../syntax/walk.ts";
import { Cursor, keyword, type Token } from "../parsing/cursor.ts";
import { fail } from "../parsing/failure.ts";
import { lexMap } from "./lexer.ts";
import { isType } from "./types.ts";

export type LineKind =
  | ("field" | "bit" | "change" | "RECORD" | "INCLUDE")
  | ("TYPE" | "WHERE" | "SECTION" | "END" | "LENGTH IS" | "computed" | "NULL WHEN");

const WITH_EXPRESSIONS: readonly LineKind[] = [
  ...(["TYPE", "WHERE", "SECTION"] as const),
  ...(["LENGTH IS", "computed", "NULL WHEN"] as const),
];

const CONNECTIVES = ["AND", "OR"];

const OPENS = new Map([
  ["(", 1],
  ["CASE", 1],
  [")", -1],
  ["END", -1],
]);

/**
 * Gives a map's lines. One with an expression goes on while parentheses or a CASE are open, and
 * across a line end that has AND or OR on either side, or PARENT after it.
 */
export function* linesOf(
  file: SourceFile,
  isDeclared: (name: string) => boolean,
): Generator<[LineKind, Cursor]> {
  const lines = lexMap(file);
  const isContinued = (end: number) =>
    CONNECTIVES.includes(keyword(lines[end - 1].at(-1))) ||
    ([...CONNECTIVES, "PARENT"].includes(keyword(lines[end][0])) &&
      !isDeclared(keyword(lines[end][0])) &&
      kindOf(lines[end], isDeclared) === "change");
  for (let next = 0; next < lines.length;) {
    const start = next++;
    const kind = kindOf(lines[start], isDeclared);
    let depth = 0;
    if (WITH_EXPRESSIONS.includes(kind)) {
      depth = depthOf(lines[start]);
      while (next < lines.length && (depth > 0 || isContinued(next)))
        depth += depthOf(lines[next++]);
    }
    // What is never closed is an error of its own line. The rest of the map would only repeat it.
    const tokens = depth > 0 ? lines[start] : lines.slice(start, next).flat();
    yield [kind, new Cursor(tokens, "the end of the line")];
  }
}

function depthOf(tokens: readonly Token[]): number {
  const words = tokens.map(keyword);
  // CASE may be a field's name.
  const counts = (word: string, at: number) =>
    word !== "CASE" || at === words.length - 1 || words.slice(at + 1, at + 3).includes("WHEN");
  return words.reduce((sum, word, at) => sum + (counts(word, at) ? (OPENS.get(word) ?? 0) : 0), 0);
}

/** No word is reserved, so a line about a field named TYPE or WHERE is still about that field. */
function kindOf(tokens: readonly Token[], isDeclared: (name: string) => boolean): LineKind {
  const words = tokens.map(keyword);
  const [first, second = "", third = ""] = words;
  const hasPlace = /^(\d+|\*)$/.test(second) && tokens.length > 2;
  if (hasPlace && (first !== "WHERE" || /^\+?\d+$/.test(third))) return "field";
  if (second === "=") return "computed";
  if (second === "NULL" && third === "WHEN") return "NULL WHEN";
  if (first === "RECORD" && second !== "DATE") return first;
  if (first === "INCLUDE" && third !== "=") return first;
  const isKeyword = first === "TYPE" || first === "WHERE" || first === "SECTION";
  if (second === "BIT" && (!isKeyword || tokens[2]?.kind === "text")) return "bit";
  const isChange = isType(second) || ["DATE", "OF", "IN"].includes(second);
  if (isKeyword && !(isChange && isDeclared(first) && third !== "WHEN")) return first;
  if (first === "END" && tokens.length === 1) return first;
  if (first === "LENGTH" && second === "IS") return "LENGTH IS";
  return words.includes("NULL") && words.includes("WHEN") ? "NULL WHEN" : "change";
}

const REFUSED: Partial<Record<Expression["kind"], string>> = {
  subquery: "a subquery",
  aggregate: "an aggregate",
  parameter: "a parameter",
};

/** Parses an expression with the query's own parser. It gives nothing if that reports an error. */
export function parseExpression(cursor: Cursor, diagnostics: Diagnostics): Expression | undefined {
  if (cursor.atEnd) cursor.fail("an expression");
  const expression = parseLoneExpression(cursor.rest, diagnostics);
  const end = expression?.end ?? Infinity;
  while (!cursor.atEnd && cursor.span.end <= end) cursor.next();
  for (const { kind, span } of expression ? partsOfSyntax(expression.syntax) : []) {
    const what = REFUSED[kind];
    if (what) fail(notInMap(what), span);
  }
  return expression?.syntax;
}
