import type { RowBuffer } from "../row-buffer.ts";
import { isCalendarDate, isLeapYear, monthAndDay } from "../values/calendar.ts";
import { putDigits } from "./numbers.ts";

/** Room for a date with punctuation of any kind. */
const ENTRY_SIZE = 16;
const DAYS = 366;

/** A date as `pattern` has it, or the seven digits of a pseudo-date. */
export function dateText(date: number, pattern: string): string {
  const digits = String(date).padStart(7, "0");
  if (!isCalendarDate(date)) return digits;
  const mmdd = String(monthAndDay(date)).padStart(4, "0");
  return pattern
    .replace("YYYY", digits.slice(0, 4))
    .replace("DDD", digits.slice(4))
    .replace("MM", mmdd.slice(0, 2))
    .replace("DD", mmdd.slice(2));
}

/** The text of each day of a common year and of a leap year, filled in as they are met. */
export class DateTable {
  readonly entries = new DataView(new ArrayBuffer(2 * DAYS * ENTRY_SIZE));
  readonly size: number;
  readonly yearAt: number;
  private readonly pattern: string;

  constructor(pattern: string) {
    this.pattern = pattern;
    this.size = Buffer.byteLength(pattern);
    this.yearAt = Buffer.from(pattern).indexOf("YYYY");
  }

  fill(entry: number, date: number): void {
    Buffer.from(this.entries.buffer).write(dateText(date, this.pattern), entry);
  }
}

/** Writes nothing for NULL or "no date". */
export function putDate(out: RowBuffer, end: number, value: number, table: DateTable): number {
  const date = value | 0;
  if (date === 0) return end;
  const { view } = out;
  const year = (date / 1000) | 0;
  const day = date - year * 1000;
  const leap = +isLeapYear(year);
  if (year === 0 || day === 0 || day > 365 + leap) return putDigits(view, end, date, 7);

  const { entries, size } = table;
  const entry = (leap * DAYS + day - 1) * ENTRY_SIZE;
  if (entries.getInt32(entry, true) === 0) table.fill(entry, date);
  for (let i = 0; i < size; i += 4) view.setInt32(end + i, entries.getInt32(entry + i, true), true);
  putDigits(view, end + table.yearAt, year, 4);
  return end + size;
}
