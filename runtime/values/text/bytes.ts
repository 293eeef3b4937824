// Copies and compares bytes.

import { SLACK } from "../../core/batch.ts";

/** A literal's bytes. Like any buffer, it has room to read whole words. */
export function hexView(hex: string, slack = SLACK): DataView {
  const bytes = new Uint8Array(hex.length / 2 + slack);
  bytes.set(Buffer.from(hex, "hex"));
  return new DataView(bytes.buffer);
}

/** Copies whole words, so up to three bytes more than `length`. */
export function copyWords(
  from: DataView,
  at: number,
  to: DataView,
  toAt: number,
  length: number,
): void {
  // Copying two words at a time, with `| 0` to avoid overflow checks, nearly halves the time.
  const end = (at + length) | 0;
  for (; ((at + 4) | 0) < end; at = (at + 8) | 0, toAt = (toAt + 8) | 0) {
    const second = from.getInt32((at + 4) | 0, true);
    to.setInt32(toAt, from.getInt32(at, true), true);
    to.setInt32((toAt + 4) | 0, second, true);
  }
  if (at < end) to.setInt32(toAt, from.getInt32(at, true), true);
}

/** Negative, zero or positive, as the first bytes sort before, with or after the second. */
export function compareBytes(
  a: DataView,
  aAt: number,
  b: DataView,
  bAt: number,
  length: number,
): number {
  for (let done = 0; done < length; done += 4) {
    const x = a.getInt32(aAt + done);
    const y = b.getInt32(bAt + done);
    if (x === y) continue;
    if (done + (Math.clz32(x ^ y) >> 3) >= length) return 0;
    return x >>> 0 < y >>> 0 ? -1 : 1;
  }
  return 0;
}

/** Compares bytes with as many blanks. */
export function compareBlanks(view: DataView, at: number, length: number, blank: number): number {
  const blanks = Math.imul(blank, 0x01010101);
  const end = at + length;
  while (at + 4 <= end && view.getInt32(at, true) === blanks) at += 4;
  while (at < end && view.getUint8(at) === blank) at++;
  return at < end ? view.getUint8(at) - blank : 0;
}

/** Where text ends, without its trailing blanks. */
export function textEnd(view: DataView, at: number, length: number, blank: number): number {
  const blanks = Math.imul(blank, 0x01010101);
  let end = at + length;
  for (; end - 4 >= at; end -= 4) {
    const others = view.getInt32(end - 4, true) ^ blanks;
    if (others !== 0) return end - (Math.clz32(others) >> 3);
  }
  while (end > at && view.getUint8(end - 1) === blank) end--;
  return end;
}

export function isAllDigits(bytes: Uint8Array, at: number, length: number, zero: number): boolean {
  for (let index = at; index < at + length; index++) if ((bytes[index] ^ zero) > 9) return false;
  return true;
}
