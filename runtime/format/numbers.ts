// Writes numbers as text.

import type { RowBuffer } from "../core/row-buffer.ts";
import type { Exact } from "../values/numbers/exact.ts";
import { floatText, type Precision } from "../values/numbers/float.ts";
import { putString } from "./text.ts";

const ZEROS = 0x30303030;
const MINUS = 0x2d;
const POINT = 0x2e;
const POWERS_OF_TEN = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8];
const MAX_QUICK_SCALE = 8;

/** The four ASCII digits of each number below 10,000, the first in the low byte. */
const DIGITS = /* @__PURE__ */ digitTable();

/**
 * Joining strings is quicker than a loop that V8 has not optimised, and every job waits for this.
 */
function digitTable(): Int32Array {
  const pairs = Array.from({ length: 100 }, (_, pair) => String(pair).padStart(2, "0"));
  const table = new Int32Array(10_000);
  Buffer.from(table.buffer).write(pairs.map((high) => high + pairs.join(high)).join(""), "latin1");
  return table;
}

/** Writes a number in exactly `count` digits, from 1 to 8. */
export function putDigits(view: DataView, end: number, value: number, count: number): number {
  // Shifts count modulo 32, so this drops the digits that the first word does not need.
  const spare = -count << 3;
  if (count <= 4) {
    view.setInt32(end, DIGITS[value] >>> spare, true);
  } else {
    const high = (value / 10000) | 0;
    view.setInt32(end, DIGITS[high] >>> spare, true);
    view.setInt32(end + count - 4, DIGITS[value - high * 10000], true);
  }
  return end + count;
}

/** Writes a number below 10,000 without its leading zeros. */
function putLeading(view: DataView, end: number, value: number): number {
  const digits = DIGITS[value];
  const kept = (digits ^ ZEROS) | 0x01000000;
  const spare = (31 - Math.clz32(kept & -kept)) & 24;
  view.setInt32(end, digits >>> spare, true);
  return end + 4 - (spare >> 3);
}

/** Writes a whole number from 0 to below 10^15. */
function putWhole(view: DataView, end: number, value: number): number {
  if (value < 1e4) return putLeading(view, end, value | 0);
  if (value >= 1e8) return putLong(view, end, value);
  const high = ((value | 0) / 10000) | 0;
  end = putLeading(view, end, high);
  view.setInt32(end, DIGITS[(value | 0) - high * 10000], true);
  return end + 4;
}

function putLong(view: DataView, end: number, value: number): number {
  const high = Math.floor(value / 1e8) | 0;
  return putDigits(view, putWhole(view, end, high), (value - high * 1e8) | 0, 8);
}

/** Writes nothing for NULL. */
export function putInteger(out: RowBuffer, end: number, value: Exact): number {
  if (typeof value !== "number") return putString(out, end, String(value));
  if (value >= 0) return putWhole(out.view, end, value);
  if (value !== value) return end;
  out.bytes[end] = MINUS;
  return putWhole(out.view, end + 1, -value);
}

/** Writes an unscaled integer with `scale` decimals, at least one; nothing for NULL. */
export function putDecimal(out: RowBuffer, end: number, value: Exact, scale: number): number {
  if (value !== value) return end;
  if (typeof value !== "number" || scale > MAX_QUICK_SCALE) {
    return putString(out, end, decimalText(value, scale));
  }
  const { view } = out;
  // The sign is always written, and is kept only if it applies. This avoids a mispredicted branch.
  view.setUint8(end, MINUS);
  end += +(value < 0);
  const size = Math.abs(value);
  const unit = POWERS_OF_TEN[scale];
  const whole = Math.floor(size / unit);
  end = putWhole(view, end, whole);
  view.setUint8(end, POINT);
  return putDigits(view, end + 1, (size - whole * unit) | 0, scale);
}

/**
 * Writes any decimal through a string, which takes little code but is slow. NULL writes nothing.
 */
export function putExact(out: RowBuffer, end: number, value: Exact, scale: number): number {
  if (value !== value) return end;
  return putString(out, end, scale === 0 ? String(value) : decimalText(value, scale));
}

/** The text of an unscaled integer with `scale` decimals, at least one. */
export function decimalText(value: Exact, scale: number): string {
  const digits = String(value < 0 ? -value : value).padStart(scale + 1, "0");
  return `${value < 0 ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`;
}

/** Writes nothing for NULL. */
export function putFloat(out: RowBuffer, end: number, value: number, precision: Precision): number {
  return value !== value ? end : putString(out, end, floatText(value, precision));
}
