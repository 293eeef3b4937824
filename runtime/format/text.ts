// Writes text.

// Each `put` function writes at `end`, in room that its caller has reserved, and gives the new end.
// It may overwrite the few bytes after that.

import type { RowBuffer } from "../core/row-buffer.ts";
import type { Alphabet, PairAlphabet } from "./alphabet.ts";
import { trimmedSize } from "./padding.ts";

export function putText(
  out: RowBuffer,
  end: number,
  view: DataView,
  at: number,
  length: number,
  alphabet: PairAlphabet,
): number {
  const plain =
    length <= 8
      ? alphabet.putShort(out.view, end, view, at, length)
      : alphabet.putPlain(out.view, end, view, at, length);
  return plain >= 0 ? plain : putTrimmed(out, end, view, at, length, alphabet);
}

/** Writes a field without its padding, a byte at a time. */
export function putTrimmed(
  out: RowBuffer,
  end: number,
  view: DataView,
  at: number,
  length: number,
  alphabet: Alphabet,
): number {
  return alphabet.putSpelt(out.view, end, view, at, trimmedSize(view, at, length, alphabet.blank));
}

export function putHex(
  out: RowBuffer,
  end: number,
  view: DataView,
  at: number,
  length: number,
): number {
  for (let i = 0; i < length; i++, end += 2) {
    out.view.setUint16(end, hexPair(view.getUint8(at + i)));
  }
  return end;
}

/** A byte's two hex digits in ASCII, the first in the high byte. */
export function hexPair(byte: number): number {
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
