// Writes dates as text.

import type { RowBuffer } from "../core/row-buffer.ts";
import { isCalendarDate, isLeapYear, monthAndDay } from "../values/calendar.ts";
import { putDigits } from "./numbers.ts";

/** This many words hold a date with punctuation of any kind. */
const WORDS = 4;
/** Marks the digits of a leap year, in a bit that ASCII does not use. */
const LEAP = 0x80;

/** Formats a date by `pattern`. A pseudo-date is given as its seven digits. */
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

/** Caches the text of years and days in one pattern. Each is filled in when it is first met. */
export class DateTable {
  readonly years = new Int32Array(10_000);
  /** A whole date for each day, in a common year and in a leap year. */
  readonly days = new Int32Array(2 * 1000 * WORDS);
  readonly size: number;
  readonly yearAt: number;
  private readonly pattern: string;

  constructor(pattern: string) {
    this.pattern = pattern;
    this.size = Buffer.byteLength(pattern);
    this.yearAt = Buffer.from(pattern).indexOf("YYYY");
  }

  /** Writes a date that the table lacks, and adds it unless it is a pseudo-date. */
  learn({ view, bytes }: RowBuffer, end: number, date: number): number {
    if (!isCalendarDate(date)) return putDigits(view, end, date, 7);
    Buffer.from(bytes.buffer).write(dateText(date, this.pattern), end);
    const year = Math.floor(date / 1000);
    this.years[year] = view.getInt32(end + this.yearAt, true) | (isLeapYear(year) ? LEAP : 0);
    const entry = entryOf(this.years[year], date % 1000);
    for (let i = 0; i < WORDS; i++) this.days[entry + i] = view.getInt32(end + 4 * i, true);
    return end + this.size;
  }
}

function entryOf(yearWord: number, day: number): number {
  return (2 * day + ((yearWord & LEAP) >> 7)) * WORDS;
}

/** Writes nothing for NULL or "no date". */
export function putDate(out: RowBuffer, end: number, value: number, table: DateTable): number {
  const date = value | 0;
  if (date === 0) return end;
  const { days, size } = table;
  const year = (date / 1000) | 0;
  const yearWord = table.years[year];
  const entry = entryOf(yearWord, date - year * 1000);
  if (yearWord === 0 || days[entry] === 0) return table.learn(out, end, date);
  const { view } = out;
  view.setInt32(end, days[entry], true);
  view.setInt32(end + 4, days[entry + 1], true);
  view.setInt32(end + 8, days[entry + 2], true);
  if (size > 12) view.setInt32(end + 12, days[entry + 3], true);
  view.setInt32(end + table.yearAt, yearWord & ~LEAP, true);
  return end + size;
}
