import type { Span } from "../../diagnostics/diagnostic.ts";
import { badDatePattern, dateMisfit } from "../../diagnostics/messages/layouts.ts";
import { isDatePattern, dateMismatchOf } from "../date-patterns.ts";
import type { Draft, Field } from "../layout.ts";
import type { Cursor } from "../parsing/cursor.ts";
import { fail } from "../parsing/failure.ts";
import type { Reference } from "../parsing/field-index.ts";
import { written } from "./lexer.ts";

const NAME = /^(?!\d+$)[\p{L}\p{M}\d_@#$-]+$/u;

export function parseName(cursor: Cursor): string {
  const token = cursor.peek();
  const isName = token?.kind === "quotedName" ? token.text : NAME.test(cursor.keyword());
  return isName ? cursor.next().text.toUpperCase() : cursor.fail("a name");
}

/** Parses `NAME`, `GROUP.NAME` or `NAME OF GROUP`. */
export function parseReference(cursor: Cursor): Reference {
  const { span } = cursor;
  const isDotted = cursor.keyword().includes(".");
  const [name, ...qualifiers] = isDotted
    ? cursor.next().text.split(".").reverse()
    : [parseName(cursor)];
  while (cursor.accept("OF", "IN")) qualifiers.push(parseName(cursor));
  return { name, qualifiers, span };
}

export function parseText(cursor: Cursor, what: string): string {
  const token = cursor.peek();
  const isText = token?.text && token.kind !== "punctuation" && token.kind !== "unclosed";
  return isText ? written(cursor.next()) : cursor.fail(what);
}

export function parseDate(cursor: Cursor, field: Field | undefined): void {
  if (!cursor.accept("DATE")) cursor.fail("DATE= or the end of the line", ["DATE"]);
  cursor.expect("=");
  const { span } = cursor;
  const pattern = parseText(cursor, "a date pattern").toUpperCase();
  if (field) makeDate(field, pattern, span);
}

/** Makes a field a date. Fails if the pattern is invalid or does not fit the field's storage. */
function makeDate(field: Draft<Field>, pattern: string, span: Span): void {
  if (!isDatePattern(pattern)) fail(badDatePattern(pattern), span);
  // COBOL treats a picture such as 9999/99/99 as an edited number, but as a date it is text.
  if (field.storage.kind === "edited") field.storage = { kind: "char" };
  const mismatch = dateMismatchOf({ ...field, date: undefined }, pattern);
  if (mismatch) fail(dateMisfit(field.name, pattern, mismatch), span);
  field.date = pattern;
}

export function parseMask(cursor: Cursor): number[] {
  const { prefix, text = "" } = cursor.peek() ?? {};
  const [byte, radix] = prefix === "X" ? [/[0-9a-f]{2}/gi, 16] : [/[01]{8}/g, 2];
  const bytes = text.match(byte) ?? [];
  if (!prefix || !text || bytes.join("") !== text) cursor.fail("X'80' or B'10000000'");
  cursor.next();
  return bytes.map((digits) => parseInt(digits, radix));
}
