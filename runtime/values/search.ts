import { compareBytes, textEnd } from "./text.ts";

/** Where the first occurrence of `part` between `from` and `end` ends, or -1. */
export function after(
  view: DataView,
  from: number,
  end: number,
  part: DataView,
  length: number,
): number {
  const firsts = Math.imul(part.getUint8(0), 0x01010101);
  const lasts = Math.imul(part.getUint8(length - 1), 0x01010101);
  const lastStart = end - length;
  // Four starts at a time: a zero byte marks one where the first and last bytes both match.
  for (let at = from; at <= lastStart; at += 4) {
    const misses =
      (view.getInt32(at, true) ^ firsts) | (view.getInt32(at + length - 1, true) ^ lasts);
    let zeros = (misses - 0x01010101) & ~misses & 0x80808080;
    for (; zeros !== 0; zeros &= zeros - 1) {
      const start = at + ((31 - Math.clz32(zeros & -zeros)) >> 3);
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
