// Writes CSV fields.

import type { RowBuffer } from "../core/row-buffer.ts";
import type { PairAlphabet, Special } from "./alphabet.ts";
import { putString, putTrimmed } from "./text.ts";

const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const PLUS = 0x2b;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const LF = 0x0a;
const CR = 0x0d;
/** A spreadsheet could take text that starts with one of these for a formula. */
const FORMULA_STARTS = "=+-@\t\r";

export const CSV_SPECIALS: Special = { anywhere: ",\r\n", first: FORMULA_STARTS };

/** Spells text for the inside of a CSV field. */
export function csvSpelling(text: string): string {
  return text.replaceAll('"', '""').replaceAll("\0", " ");
}

export function csvHeader(out: RowBuffer, names: readonly string[], guard: boolean): void {
  for (const name of names) {
    const text = csvSpelling(name);
    const start = out.reserve(Buffer.byteLength(text) + 4);
    out.end = csvField(out, start, putString(out, start, text), guard);
    out.bytes[out.end++] = COMMA;
  }
  out.bytes[out.end - 1] = LF;
}

export function csvText(
  out: RowBuffer,
  end: number,
  view: DataView,
  at: number,
  length: number,
  alphabet: PairAlphabet,
  guard: boolean,
): number {
  const plain =
    length <= 8
      ? alphabet.putShort(out.view, end, view, at, length)
      : alphabet.putPlain(out.view, end, view, at, length);
  if (plain >= 0) return plain;
  return csvField(out, end, putTrimmed(out, end, view, at, length, alphabet), guard);
}

/** Quotes and guards the text from `start` to `end` where it needs that. It adds up to 3 bytes. */
export function csvField(out: RowBuffer, start: number, end: number, guard: boolean): number {
  const { bytes } = out;
  const isGuarded =
    guard && start < end && startsFormula(bytes[start]) && !isSignedNumber(bytes, start, end);
  const isQuoted = needsQuotes(bytes, start, end);
  const added = +isGuarded + +isQuoted;
  if (added === 0) return end;
  for (let at = end - 1; at >= start; at--) bytes[at + added] = bytes[at];
  end += added;
  if (isQuoted) bytes[start++] = bytes[end++] = QUOTE;
  if (isGuarded) {
    bytes[start] = APOSTROPHE;
    out.guarded++;
  }
  return end;
}

function startsFormula(byte: number): boolean {
  return FORMULA_STARTS.includes(String.fromCharCode(byte));
}

/** Whether the text is a sign and then digits with at most one point. */
function isSignedNumber(bytes: Uint8Array, start: number, end: number): boolean {
  if (bytes[start] !== PLUS && bytes[start] !== MINUS) return false;
  let points = 0;
  for (let at = start + 1; at < end; at++) {
    if (bytes[at] === POINT) points++;
    else if (bytes[at] < 0x30 || bytes[at] > 0x39) return false;
  }
  return points <= 1 && end - start > 1 + points;
}

function needsQuotes(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; at++) {
    const byte = bytes[at];
    if (byte === COMMA || byte === QUOTE || byte === LF || byte === CR) return true;
  }
  return false;
}
