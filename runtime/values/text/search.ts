// Searches text for LIKE.

import { compareBytes, textEnd } from "./bytes.ts";

/**
 * Where the first occurrence of `part` between `from` and `end` ends, or -1. Four starts are tried
 * at a time, on the part's bytes at `one` and `other`: a zero byte marks where both match.
 */
export function after(
  view: DataView,
  from: number,
  end: number,
  part: DataView,
  length: number,
  one: number,
  other: number,
): number {
  const ones = Math.imul(part.getUint8(one), 0x01010101);
  const others = Math.imul(part.getUint8(other), 0x01010101);
  const lastStart = end - length;
  for (let at = from; at <= lastStart; at = (at + 4) | 0) {
    const misses =
      (view.getInt32((at + one) | 0, true) ^ ones) |
      (view.getInt32((at + other) | 0, true) ^ others);
    let zeros = ((misses - 0x01010101) | 0) & ~misses & 0x80808080;
    for (; zeros !== 0; zeros &= (zeros - 1) | 0) {
      const start = at + ((31 - Math.clz32(zeros & (~zeros + 1))) >> 3);
      if (start > lastStart) return -1;
      if (compareBytes(view, start, part, 0, length) === 0) return start + length;
    }
  }
  return -1;
}

/** Whether the text from `from` to `end` ends in `part` and then at least `blanks` blanks. */
export function endsWith(
  view: DataView,
  from: number,
  end: number,
  part: DataView,
  length: number,
  blanks: number,
  blank: number,
): boolean {
  const last = textEnd(view, from, end - from, blank);
  if (last - length < from || last + blanks > end) return false;
  return compareBytes(view, last - length, part, 0, length) === 0;
}
