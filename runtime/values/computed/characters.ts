// Positions in computed text.
// They count characters, so in UTF-8 they are not the same as bytes.

import { compareBytes } from "../text/bytes.ts";
import type { Text } from "./text.ts";

/** LENGTH. */
export function characterCount(text: Text): number {
  return text.length < 0 ? NaN : charactersBefore(text, text.length);
}

function charactersBefore({ view, at, charset }: Text, offset: number): number {
  if (!charset.isUtf8) return offset;
  let count = 0;
  for (let index = at; index < at + offset; index++) if (!isFollower(view, index)) count++;
  return count;
}

/** How many bytes the first `count` characters have, or all of them if there are fewer. */
export function bytesOfFirst({ view, at, length, charset }: Text, count: number): number {
  if (!charset.isUtf8) return Math.max(0, Math.min(count, length));
  let offset = 0;
  for (; offset < length; offset++) if (!isFollower(view, at + offset) && count-- <= 0) break;
  return offset;
}

/** Whether a byte of UTF-8 continues a character. */
export function isFollower(view: DataView, at: number): boolean {
  return (view.getUint8(at) & 0xc0) === 0x80;
}

/** The offset of the first `part` at or after the offset `from`, or -1. */
export function find(text: Text, from: number, view: DataView, at: number, length: number): number {
  if (length === 0) return from;
  const first = view.getUint8(at);
  for (let start = text.at + from; start + length <= text.at + text.length; start++) {
    if (text.view.getUint8(start) !== first) continue;
    if (compareBytes(text.view, start, view, at, length) === 0) return start - text.at;
  }
  return -1;
}

/** POSITION. */
export function position(part: Text, text: Text): number {
  if (part.length < 0 || text.length < 0) return NaN;
  const offset = find(text, 0, part.view, part.at, part.length);
  return offset < 0 ? 0 : charactersBefore(text, offset) + 1;
}
