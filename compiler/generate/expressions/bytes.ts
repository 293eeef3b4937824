import type { TextType } from "../../ir/types.ts";
import { all, call, type Code, equal, hex, js } from "../../js/code.ts";
import { indexOf, type Place } from "./value.ts";

/** Up to this many bytes are handled a word a line, and more by a loop. */
const UNROLLED_LENGTH = 16;

export function roundToWords(length: number): number {
  return Math.ceil(length / 4) * 4;
}

/** The part of a place from `offset` on. */
export function slice(place: Place, offset: number, length = place.length - offset): Place {
  return { ...place, offset: place.offset + offset, length };
}

/** Up to four bytes as an unsigned big-endian number. */
export function readUnsigned(place: Place): Code {
  const at = indexOf(place);
  if (place.length === 1) return js`${place.bytes}[${at}]`;
  if (place.length === 2) return js`${place.view}.getUint16(${at})`;
  const word = js`${place.view}.getUint32(${at})`;
  return place.length === 3 ? js`(${word} >>> 8)` : word;
}

/** Reads up to four bytes for a test of equality, which needs no byte swap. */
function readRaw(place: Place): Code {
  return place.length === 4
    ? js`${place.view}.getInt32(${indexOf(place)}, true)`
    : readUnsigned(place);
}

/** Divides a place into words of four bytes. The last may be shorter. */
export function wordsOf(place: Place): Place[] {
  return Array.from({ length: Math.ceil(place.length / 4) }, (_, index) =>
    slice(place, 4 * index, Math.min(4, place.length - 4 * index)),
  );
}

/** Statements that copy whole words, and so may write up to three bytes past `to`. */
export function copyBytes(from: Place, to: Place): Code {
  if (from.length > UNROLLED_LENGTH) {
    return js`${call("copyWords", from.view, indexOf(from), to.view, indexOf(to), from.length)};`;
  }
  return js`${wordsOf(from).map((word, index) => {
    const value = js`${word.view}.getInt32(${indexOf(word)}, true)`;
    return js`${to.view}.setInt32(${indexOf(to, 4 * index)}, ${value}, true);`;
  })}`;
}

/** Compares two places over the length of `a`. The result is negative, zero or positive. */
export function orderOfBytes(a: Place, b: Place): Code {
  return call("compareBytes", a.view, indexOf(a), b.view, indexOf(b), a.length);
}

/** Whether two places have the same bytes, over the length of `a`. */
export function sameBytes(a: Place, b: Place, unrolledLength = UNROLLED_LENGTH): Code {
  if (a.length > unrolledLength) return equal(orderOfBytes(a, b), 0);
  return all(
    wordsOf(a).map((word, index) =>
      equal(readRaw(word), readRaw(slice(b, 4 * index, word.length))),
    ),
  );
}

/** The bytes, up to four, as a number in hex. */
export function wordLiteral(bytes: Uint8Array): Code {
  return hex(
    bytes.reduce((word, byte) => word * 256 + byte, 0),
    bytes.length,
  );
}

export function hexOf(bytes: Uint8Array): string {
  return Buffer.from(bytes).toString("hex");
}

/** The bytes without their trailing blanks. */
export function trimmed(bytes: Uint8Array, blank: number): Uint8Array {
  return bytes.subarray(0, bytes.findLastIndex((byte) => byte !== blank) + 1);
}

/** The bytes with as many blanks as fill text of a type. */
export function padded(bytes: Uint8Array, { length, page }: TextType): Uint8Array {
  if (bytes.length >= length) return bytes;
  const whole = new Uint8Array(length).fill(page.blank);
  whole.set(bytes);
  return whole;
}
