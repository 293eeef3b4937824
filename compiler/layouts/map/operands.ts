import type { Cursor } from "../cursor.ts";
import type { Reference } from "../field-index.ts";
import type { Field } from "../layout.ts";
import { makeDate } from "./dates.ts";
import { written } from "./lexer.ts";

const NAME = /^(?!\d+$)[\p{L}\p{M}\d_@#$-]+$/u;

export function parseName(cursor: Cursor): string {
  const token = cursor.peek();
  const isName = token?.kind === "quotedName" ? token.text : NAME.test(cursor.keyword());
  return isName ? cursor.next().text.toUpperCase() : cursor.fail("a name");
}

/** `NAME`, `GROUP.NAME` or `NAME OF GROUP`. */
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
  const isText = token?.text && token.kind !== "mark" && token.kind !== "unclosed";
  return isText ? written(cursor.next()) : cursor.fail(what);
}

export function parseDate(cursor: Cursor, field: Field | undefined): void {
  if (!cursor.accept("DATE")) cursor.fail("DATE= or the end of the line", ["DATE"]);
  cursor.expect("=");
  const { span } = cursor;
  const pattern = parseText(cursor, "a date pattern").toUpperCase();
  if (field) makeDate(field, pattern, span);
}

export function parseMask(cursor: Cursor): number[] {
  const { prefix, text = "" } = cursor.peek() ?? {};
  const [byte, radix] = prefix === "X" ? [/[0-9a-f]{2}/gi, 16] : [/[01]{8}/g, 2];
  const bytes = text.match(byte) ?? [];
  if (!prefix || !text || bytes.join("") !== text) cursor.fail("X'80' or B'10000000'");
  cursor.next();
  return bytes.map((digits) => parseInt(digits, radix));
}
