// Each `put` function writes at `end`, in room that its caller has reserved, and gives the new end.
// It may scribble on the few bytes after that.

import type { RowBuffer } from "../row-buffer.ts";
import type { Alphabet } from "./alphabet.ts";

/** The length of a field without its trailing blanks and X'00'. */
export function trimmedSize(view: DataView, at: number, length: number, blank: number): number {
  // A blank has just one bit in EBCDIC and in ASCII, so one mask finds both kinds of padding.
  const mask = ~Math.imul(blank, 0x01010101);
  let size = length;
  for (; size >= 4; size = (size - 4) | 0) {
    const word = view.getInt32((at + size - 4) | 0, true) & mask;
    if (word !== 0) return size - (Math.clz32(word) >> 3);
  }
  const first = view.getInt32(at, true) & mask & ((1 << (size << 3)) - 1);
  return 4 - (Math.clz32(first) >> 3);
}

export function putText(
  out: RowBuffer,
  end: number,
  view: DataView,
  at: number,
  length: number,
  alphabet: Alphabet,
): number {
  const size = trimmedSize(view, at, length, alphabet.blank);
  if (alphabet.putPlain(out.view, end, view, at, size)) return end + size;
  return alphabet.putSpelt(out.view, end, view, at, size);
}

export function putHex(
  out: RowBuffer,
  end: number,
  view: DataView,
  at: number,
  length: number,
): number {
  for (let i = 0; i < length; i++, end += 2) {
    out.view.setUint16(end, hexDigits(view.getUint8(at + i)));
  }
  return end;
}

/** A byte's two hex digits in ASCII, the first in the high byte. */
export function hexDigits(byte: number): number {
  const nibbles = ((byte << 4) | byte) & 0x0f0f;
  const areLetters = ((nibbles + 0x0606) >> 4) & 0x0101;
  return nibbles + 0x3030 + 7 * areLetters;
}

/** Writes a string in UTF-8. */
export function putString(out: RowBuffer, end: number, text: string): number {
  const { bytes } = out;
  for (let i = 0; i < text.length; i++) {
    const code = text.charCodeAt(i);
    if (code >= 0x80) return end + Buffer.from(bytes.buffer).write(text, end);
    bytes[end + i] = code;
  }
  return end + text.length;
}
