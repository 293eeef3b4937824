import * as messages from "../diagnostics/messages/syntax.ts";
import type { Cursor } from "./cursor.ts";
import { isDigits, unquote } from "./lexer.ts";
import { MAX_LITERAL_DIGITS } from "./limits.ts";
import type {
  BytesLiteral,
  LiteralSyntax,
  NumberLiteral,
  RelativeLiteral,
  TextLiteral,
  TypedLiteral,
} from "./tree.ts";

const TEXT_HINT = "text goes in single quotes";

export function atLiteral(cursor: Cursor): boolean {
  const token = cursor.peek();
  if (token.kind === "symbol") return ["*", "+", "-", "."].includes(token.key);
  return token.kind === "text" || token.kind === "bytes" || isDigits(token);
}

export function parseLiteral(cursor: Cursor): LiteralSyntax {
  const { kind, key } = cursor.peek();
  if (!atLiteral(cursor)) cursor.expected("a literal", key === ")" ? undefined : TEXT_HINT);
  if (kind === "text") return parseText(cursor);
  if (kind === "bytes") return parseBytes(cursor);
  return key === "*" ? parseRelativeDate(cursor) : parseNumber(cursor);
}

export function parseText(cursor: Cursor): TextLiteral {
  if (cursor.peek().kind !== "text") cursor.expected("text in single quotes");
  const token = cursor.take();
  return { kind: "text", text: unquote(token), span: cursor.spanOf(token) };
}

/** `DATE '2024-01-31'` and the like, if that is next. */
export function acceptTypedLiteral(cursor: Cursor): TypedLiteral | undefined {
  const first = cursor.peek();
  const type = (["DATE", "TIME", "TIMESTAMP"] as const).find((name) => name === first.key);
  if (!type || cursor.peek(1).kind !== "text") return undefined;
  cursor.take();
  const { text } = parseText(cursor);
  cursor.noteNewForm(`a ${type} literal`, first);
  return { kind: "typed", type, text, span: cursor.spanFrom(first) };
}

/** Parses a count or a subscript. One too large to hold becomes the largest safe integer. */
export function parseWholeNumber(cursor: Cursor, what: string, hint?: string): number {
  if (!isDigits(cursor.peek())) cursor.expected(what, hint);
  return Math.min(Number(cursor.take().key), Number.MAX_SAFE_INTEGER);
}

function parseBytes(cursor: Cursor): BytesLiteral {
  const token = cursor.take();
  const span = cursor.spanOf(token);
  const digits = token.text.slice(2, -1).toUpperCase();
  if (/^b/i.test(token.text)) {
    if (!/^[01]{8}$/.test(digits)) cursor.diagnostics.report(messages.badBits(), span);
    const bytes = Uint8Array.of(parseInt(digits, 2));
    return { kind: "bytes", bytes, written: `B'${digits}'`, span };
  }
  const even = digits.length % 2 === 0 ? digits : `0${digits}`;
  if (!/^[\dA-F]+$/.test(digits)) cursor.diagnostics.report(messages.badHex(), span);
  else if (even !== digits) cursor.diagnostics.report(messages.oddHex(even), span);
  return { kind: "bytes", bytes: Buffer.from(even, "hex"), written: `X'${even}'`, span };
}

function parseRelativeDate(cursor: Cursor): RelativeLiteral {
  const first = cursor.take();
  const sign = cursor.at("+") || cursor.at("-") ? cursor.take().key : "";
  const count = sign ? parseWholeNumber(cursor, "a number of days") : 0;
  const span = cursor.spanFrom(first);
  const days = relativeDays(sign ? `*${sign}${count}` : "*");
  if (days === undefined) cursor.fail(messages.tooManyDays(), span);
  return { kind: "relative", days, span };
}

/** The days from today that `*`, `*-5` or `*+7` stands for. */
export function relativeDays(text: string): number | undefined {
  return /^\*(?:[+-]\d{1,4})?$/.test(text) ? Number(text.slice(1)) || 0 : undefined;
}

function parseNumber(cursor: Cursor): NumberLiteral {
  const first = cursor.peek();
  const sign = cursor.at("+") || cursor.at("-") ? cursor.take().key : "";
  const whole = isDigits(cursor.peek()) ? cursor.take().key : "";
  const hasPoint = (!whole || cursor.touches) && cursor.accept(".");
  const fraction = hasPoint && cursor.touches && isDigits(cursor.peek()) ? cursor.take().key : "";
  const digits = whole + fraction;
  if (hasPoint && cursor.touches && /^\d+[-E]/.test(cursor.peek().key)) {
    cursor.expected(
      "digits",
      "a number has no exponent, and a subtraction has blanks around its minus",
    );
  }
  if (!digits) cursor.expected("digits");

  const span = cursor.spanFrom(first);
  if (digits.length > MAX_LITERAL_DIGITS) {
    cursor.fail(messages.tooManyDigits(MAX_LITERAL_DIGITS), span);
  }
  if (sign || hasPoint) cursor.noteExtension("a signed or decimal number", first);
  return { kind: "number", unscaled: BigInt(sign + digits), scale: fraction.length, span };
}
