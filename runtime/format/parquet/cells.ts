// Writes rows as cells for the Parquet writer.

// A row reaches the Parquet writer as its size, and a cell for each column: a four-byte size, then
// the value in Parquet's plain encoding. A size below zero stands for no value. A boolean is an INT32
// here, and becomes a bit when its page is written.

import { JobError } from "../../core/errors.ts";
import type { RowBuffer } from "../../core/row-buffer.ts";
import { dayOf, isCalendarDate } from "../../values/calendar.ts";
import type { Exact } from "../../values/numbers/exact.ts";
import { MAX_TIME_SCALE, UNITS_A_SECOND } from "../../values/times.ts";
import { decimalText } from "../numbers.ts";

export const FIRST_CELL = 4;
const NULL_SIZE = -1;
export const PSEUDO_DATE_SIZE = -2;
/** The most digits that readers take in a decimal. */
export const MAX_PRECISION = 38;
const WORD = 2 ** 32;

/** Shared memory is copied quickly only between multiples of eight. */
export function aligned(size: number): number {
  return (size + 7) & ~7;
}

/** Completes the row that starts at `out.end`, whose last cell ends at `end`. */
export function endCells(out: RowBuffer, end: number): void {
  const size = aligned(end - out.end);
  out.view.setInt32(out.end, size, true);
  out.end += size;
}

export function nullCell(out: RowBuffer, end: number, size = NULL_SIZE): number {
  out.view.setInt32(end, size, true);
  return end + 4;
}

/** Completes the cell whose text was written from `start + 4` to `end`. */
export function textCell(out: RowBuffer, start: number, end: number): number {
  out.view.setInt32(start, end - start - 4, true);
  return end;
}

export function int32Cell(out: RowBuffer, end: number, value: number): number {
  if (value !== value) return nullCell(out, end);
  out.view.setInt32(end, 4, true);
  out.view.setInt32(end + 4, value, true);
  return end + 8;
}

export function int64Cell(out: RowBuffer, end: number, value: Exact): number {
  if (value !== value) return nullCell(out, end);
  const { view } = out;
  view.setInt32(end, 8, true);
  if (typeof value === "bigint") {
    view.setBigInt64(end + 4, value, true);
  } else {
    view.setInt32(end + 4, value, true);
    view.setInt32(end + 8, Math.floor(value / WORD), true);
  }
  return end + 12;
}

/** Parquet stores a 128-bit integer big-endian, unlike the shorter ones. */
export function int128Cell(out: RowBuffer, end: number, value: Exact): number {
  if (value !== value) return nullCell(out, end);
  const { view } = out;
  view.setInt32(end, 16, true);
  if (typeof value === "bigint") {
    view.setBigInt64(end + 4, value >> 64n);
    view.setBigInt64(end + 12, value);
  } else {
    view.setInt32(end + 4, -(value < 0));
    view.setInt32(end + 8, -(value < 0));
    view.setInt32(end + 12, Math.floor(value / WORD));
    view.setInt32(end + 16, value);
  }
  return end + 20;
}

export function doubleCell(out: RowBuffer, end: number, value: number): number {
  if (value !== value) return nullCell(out, end);
  out.view.setInt32(end, 8, true);
  out.view.setFloat64(end + 4, value, true);
  return end + 12;
}

export function dateCell(out: RowBuffer, end: number, date: number): number {
  if (!(date > 0)) return nullCell(out, end);
  if (!isCalendarDate(date)) return nullCell(out, end, PSEUDO_DATE_SIZE);
  return int32Cell(out, end, dayOf(date));
}

/** A time or a timestamp, in microseconds. */
export function microsecondCell(out: RowBuffer, end: number, value: Exact, scale: number): number {
  const units = UNITS_A_SECOND[MAX_TIME_SCALE - scale];
  const near = Number(value) * units;
  const isExact = !(Math.abs(near) > Number.MAX_SAFE_INTEGER);
  return int64Cell(out, end, isExact ? near : BigInt(value) * BigInt(units));
}

/**
 * Fits a value to a column that has fewer digits, and perhaps decimals, than its type, or throws.
 */
export function fitPrecision(value: Exact, scale: number, column: string): Exact {
  if (value !== value || (typeof value === "number" && scale <= MAX_PRECISION)) return value;
  const dropped = 10n ** BigInt(Math.max(0, scale - MAX_PRECISION));
  const fitted = BigInt(value) / dropped;
  const limit = 10n ** BigInt(MAX_PRECISION);
  if (fitted * dropped === BigInt(value) && -limit < fitted && fitted < limit) return fitted;
  const text = scale === 0 ? String(value) : decimalText(value, scale);
  throw new JobError(
    `${column} is ${text}, but a Parquet decimal has at most ${MAX_PRECISION} digits`,
    ["CSV and JSON Lines keep all the digits"],
  );
}
