import type { DatasetName } from "../../../runtime/core/dataset-name.ts";
import * as messages from "../../diagnostics/messages/syntax.ts";
import type { Cursor } from "../cursor.ts";
import { parseName } from "../items.ts";
import { atCertainClause } from "../keywords.ts";
import { parseText } from "../literals.ts";
import type { DatasetReference } from "../tree.ts";

const GENERATION_HINT =
  "name a generation in full, as in A.B.G0012V00, or give it with DD and --dd";
const PARAMETER_HINT =
  "a parameter is only a value: name the data set with DD, and give it with --dd";
const PATH_HINT = "a path goes in single quotes, as in 'data/staff.dat'";

/** `A.B`, `A.B(MEMBER)`, `DD NAME`, `DD(NAME)` or `'a/path'`. */
export function parseDataset(cursor: Cursor): DatasetReference {
  const first = cursor.peek();
  const name = parseDatasetName(cursor);
  return { name, span: cursor.spanFrom(first) };
}

function parseDatasetName(cursor: Cursor): DatasetName {
  if (cursor.peek().kind === "text") return { kind: "path", name: parsePath(cursor) };
  if (cursor.at("DD") && (cursor.peek(1).kind === "word" || cursor.peek(1).key === "(")) {
    cursor.take();
    const parse = cursor.at("(") ? parseParenthesized : parseQualifier;
    return { kind: "ddname", name: parse(cursor, "a ddname") };
  }
  const name = parseDottedName(cursor);
  if (!cursor.at("(")) return { kind: "dsname", name };
  return { kind: "dsname", name, member: parseParenthesized(cursor, "a member name") };
}

function parsePath(cursor: Cursor): string {
  const { text, span } = parseText(cursor);
  if (text === "" || text.includes("\0")) cursor.diagnostics.report(messages.badPath(), span);
  cursor.noteExtension("a quoted path", span);
  return text;
}

function parseDottedName(cursor: Cursor): string {
  if (atCertainClause(cursor) && cursor.peek(1).key !== "USING") cursor.expected("a data set name");
  if (cursor.at(":")) cursor.expected("a data set name", PARAMETER_HINT);
  const qualifiers = [parseQualifier(cursor, "a data set name")];
  while (cursor.touches && cursor.accept(".")) {
    if (!cursor.touches) cursor.expected("the rest of the name, right after the period");
    qualifiers.push(parseQualifier(cursor, "the rest of the name"));
  }
  if (cursor.touches && ["/", "\\", ":"].includes(cursor.peek().key)) {
    cursor.expected("the end of the data set name", PATH_HINT);
  }
  return qualifiers.join(".");
}

function parseParenthesized(cursor: Cursor, what: string): string {
  cursor.expect("(");
  if (cursor.at("-") || cursor.at("+")) cursor.expected(what, GENERATION_HINT);
  const name = parseQualifier(cursor, what);
  cursor.expect(")");
  return name;
}

function parseQualifier(cursor: Cursor, what: string): string {
  const { key, kind, text } = cursor.peek();
  const isPath = kind === "quotedName" ? /[/\\]|^.\.|\.\./.test(text) : /^[./\\~]$/.test(key);
  if (isPath) cursor.expected(what, PATH_HINT);
  return parseName(cursor, what).toUpperCase();
}
