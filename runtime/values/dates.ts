// Decodes dates.

import type { Batch, FieldInfo } from "../core/batch.ts";
import { dateOf } from "./calendar.ts";
import { isEmpty, isFieldEmpty } from "./invalid.ts";

const DAYS_FROM_1900_TO_1970 = 25_567;

/**
 * Checks a decoded date. NaN becomes "no date" if its bytes are empty, and is otherwise invalid.
 */
export function checkedDate(date: number, rows: Batch, at: number, field?: FieldInfo): number {
  if (date === date || !field) return date;
  return isFieldEmpty(rows, at, field) ? 0 : rows.invalid(field, at);
}

/** The date yyyyddd, or NaN. Days 0, 366 and 999 of any year are pseudo-dates. */
export function ordinalDate(digits: number): number {
  if (!(digits >= 1000 && digits <= 9_999_999)) return digits === 0 ? 0 : NaN;
  const day = (digits | 0) % 1000;
  return day <= 366 || day === 999 ? digits : NaN;
}

/** The date cyyddd, whose year is 1900 + cyy. */
export function centuryDate(digits: number): number {
  if (digits === 0) return 0;
  return digits > 0 && digits < 1_000_000 ? ordinalDate(digits + 1_900_000) : NaN;
}

/** Reads a DSCB date: one byte of years since 1900, and two bytes for the day of the year. */
export function dscbDate(view: DataView, at: number): number {
  const day = view.getUint16(at + 1);
  return day < 1000 ? centuryDate(view.getUint8(at) * 1000 + day) : NaN;
}

/** The date of a clock value, whose bit 51 counts microseconds since 1900. */
export function clockDate(rows: Batch, at: number, blank: number): number {
  if (isEmpty(rows.bytes, at, 8, blank)) return 0;
  const microseconds = rows.view.getUint32(at) * 2 ** 20 + (rows.view.getUint32(at + 4) >>> 12);
  return dateOf(Math.floor(microseconds / 86_400e6) - DAYS_FROM_1900_TO_1970);
}

/** Reads the digits of a date in text, or gives NaN. `shape` is that text with every digit zero. */
export function dateDigits(bytes: Uint8Array, at: number, shape: DataView, zero: number): number {
  let digits = 0;
  for (let index = 0; index < shape.byteLength; index++) {
    const expected = shape.getUint8(index);
    const digit = bytes[at + index] ^ expected;
    if (digit > (expected === zero ? 9 : 0)) return NaN;
    if (expected === zero) digits = digits * 10 + digit;
  }
  return digits;
}

/** A plain number that is compared with a date. Below 1900000 it cannot be yyyyddd. */
export function numberAsDate(value: number, rows: Batch, at: number, field?: FieldInfo): number {
  if (!(value > 0 && value < 1_900_000)) return value;
  return field ? rows.invalid(field, at) : NaN;
}
