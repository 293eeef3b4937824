import type { RowBuffer } from "../row-buffer.ts";
import { Alphabet } from "./alphabet.ts";
import { putString, trimmedSize } from "./text.ts";

const QUOTE = 0x22;
const APOSTROPHE = 0x27;
const PLUS = 0x2b;
const COMMA = 0x2c;
const MINUS = 0x2d;
const POINT = 0x2e;
const LF = 0x0a;
const CR = 0x0d;

export function csvAlphabet(characters: string): Alphabet {
  return new Alphabet(characters, csvSpelling, ",\r\n");
}

/** Text as it stands inside a field. */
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
  alphabet: Alphabet,
  guard: boolean,
): number {
  const size = trimmedSize(view, at, length, alphabet.blank);
  const isPlain = alphabet.putPlain(out.view, end, view, at, size);
  if (isPlain && !startsFormula(out.bytes[end])) return end + size;
  return csvField(out, end, alphabet.putSpelt(out.view, end, view, at, size), guard);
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

/** Whether a spreadsheet could take text with this first byte for a formula: `@ = + -`, tab, CR. */
function startsFormula(byte: number): boolean {
  if (byte > 0x40) return false;
  return (
    byte === 0x40 || byte === 0x3d || byte === PLUS || byte === MINUS || byte === 9 || byte === CR
  );
}

/** A sign, then digits with at most one point. */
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
