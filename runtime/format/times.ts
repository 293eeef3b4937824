// Writes times, timestamps and truth values as text.

// Each function writes nothing for NULL.

import type { RowBuffer } from "../core/row-buffer.ts";
import { dateOf, monthAndDay } from "../values/calendar.ts";
import type { Exact } from "../values/numbers/exact.ts";
import { dayOfTimestamp, timeOfTimestamp, UNITS_A_SECOND } from "../values/times.ts";
import { putDigits } from "./numbers.ts";
import { putString } from "./text.ts";

const BLANK = 0x20;
const HYPHEN = 0x2d;
const POINT = 0x2e;
const COLON = 0x3a;

export function putBoolean(out: RowBuffer, end: number, value: number): number {
  return value !== value ? end : putString(out, end, value ? "true" : "false");
}

export function putTime(
  { view }: RowBuffer,
  end: number,
  value: number,
  scale: number,
  trimsZeros = false,
): number {
  if (value !== value) return end;
  const seconds = Math.floor(value / UNITS_A_SECOND[scale]);
  end = putDigits(view, end, Math.floor(seconds / 3600), 2);
  end = putPart(view, end, COLON, Math.floor(seconds / 60) % 60, 2);
  end = putPart(view, end, COLON, seconds % 60, 2);
  let decimals = value - seconds * UNITS_A_SECOND[scale];
  for (; trimsZeros && scale > 0 && decimals % 10 === 0; scale--) decimals /= 10;
  return scale > 0 ? putPart(view, end, POINT, decimals, scale) : end;
}

/** The last day that was written, and its digits yyyymmdd. Rows tend to share a day. */
let lastDay = NaN;
let lastDigits = 0;

export function putTimestamp(
  out: RowBuffer,
  end: number,
  value: Exact,
  scale: number,
  trimsZeros = false,
): number {
  if (value !== value) return end;
  const { view } = out;
  const day = dayOfTimestamp(value, scale);
  if (day !== lastDay) {
    const date = dateOf(day);
    lastDigits = Math.floor(date / 1000) * 10_000 + monthAndDay(date);
    lastDay = day;
  }
  end = putDigits(view, end, Math.floor(lastDigits / 10_000), 4);
  end = putPart(view, end, HYPHEN, Math.floor(lastDigits / 100) % 100, 2);
  end = putPart(view, end, HYPHEN, lastDigits % 100, 2);
  view.setUint8(end, BLANK);
  return putTime(out, end + 1, timeOfTimestamp(value, scale), scale, trimsZeros);
}

function putPart(view: DataView, end: number, mark: number, value: number, digits: number): number {
  view.setUint8(end, mark);
  return putDigits(view, end + 1, value, digits);
}
