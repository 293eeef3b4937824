// Arithmetic on dates and times.
// Each function gives NULL for NULL, for "no date" and for a pseudo-date.

import { calendarDate, dateOf, dayOf, FIRST_DAY, isCalendarDate, monthAndDay } from "./calendar.ts";
import { type Text, trimmedEnd } from "./computed/text.ts";
import { dscbDate } from "./dates.ts";
import { add, multiply } from "./numbers/arithmetic.ts";
import { type Exact, NARROW_LIMIT } from "./numbers/exact.ts";
import type { Site } from "./site.ts";
import { dayOfTimestamp, SECONDS_A_DAY, UNITS_A_SECOND } from "./times.ts";

const OUTSIDE_CALENDAR = "is outside the years 1 to 9999";
const DAYS_OR_DATE =
  "a number beside a date counts days; if it is a date, write TO_DATE(number, 'YYYYDDD')";
const SECONDS_FROM_1900_TO_1970 = 2_208_988_800;

export function inCalendar(date: number): number {
  return isCalendarDate(date) ? date : NaN;
}

/** A plain number that is compared with a date. Below 1900000 it cannot be yyyyddd. */
export function dateOfNumber(value: number, site: Site): number {
  return value > 0 && value < 1_900_000
    ? site.fail(`is ${value}, which is no date yyyyddd`)
    : value;
}

export function dayNumber(date: number): number {
  return isCalendarDate(date) ? dayOf(date) : NaN;
}

export function addDays(date: number, days: number, site: Site): number {
  const day = dayNumber(date) + days;
  if (day !== day) return NaN;
  const isLikeDate = Math.abs(days) > 1_900_000 && isCalendarDate(Math.abs(days));
  return dateOf(day) || site.fail(OUTSIDE_CALENDAR, isLikeDate ? DAYS_OR_DATE : undefined);
}

/** The day is clipped to the end of its new month. */
export function addMonths(date: number, months: number, site: Site): number {
  const count = yearOf(date) * 12 + monthOf(date) - 1 + months;
  if (count !== count) return NaN;
  const year = Math.floor(count / 12);
  for (let day = dayOfMonth(date); day > 0; day--) {
    const moved = calendarDate(year, count - year * 12 + 1, day);
    if (moved === moved) return moved;
  }
  return site.fail(OUTSIDE_CALENDAR);
}

export function yearOf(date: number): number {
  return Math.floor(inCalendar(date) / 1000);
}

export function quarterOf(date: number): number {
  return Math.ceil(monthOf(date) / 3);
}

export function monthOf(date: number): number {
  return isCalendarDate(date) ? (monthAndDay(date) / 100) | 0 : NaN;
}

export function dayOfMonth(date: number): number {
  return isCalendarDate(date) ? monthAndDay(date) % 100 : NaN;
}

export function dayOfYear(date: number): number {
  return inCalendar(date) % 1000;
}

/** Monday is 1, and Sunday is 7. The year 1 began on a Monday. */
export function dayOfWeek(date: number): number {
  return ((dayNumber(date) - FIRST_DAY) % 7) + 1;
}

/** The first day of the year, quarter or month that a date is in: a period of 12, 3 or 1 months. */
export function startOfPeriod(date: number, months: number): number {
  const month = monthOf(date);
  return calendarDate(yearOf(date), month - ((month - 1) % months), 1);
}

export function startOfWeek(date: number): number {
  return dateOf(dayNumber(date) - dayOfWeek(date) + 1);
}

export function dateOfTimestamp(value: Exact, scale: number): number {
  return value === value ? dateOf(dayOfTimestamp(value, scale)) : NaN;
}

export function timestampOf(date: number, time: number, scale: number): Exact {
  return add(multiply(dayNumber(date) * SECONDS_A_DAY, UNITS_A_SECOND[scale]), time);
}

/** The time of day that is so many units after midnight. */
export function timeOfUnits(units: Exact, scale: number, site: Site): number {
  const isOutside = units < 0 || units >= SECONDS_A_DAY * UNITS_A_SECOND[scale];
  return isOutside ? site.fail("is no time of day") : Number(units);
}

/** The time of day whose digits are hhmmss, and then `scale` decimals. */
export function timeOfDigits(digits: Exact, scale: number, site: Site): number {
  const hundred = 100 * UNITS_A_SECOND[scale];
  const seconds = Number(digits) % hundred;
  const hhmm = Math.floor(Number(digits) / hundred);
  if (digits < 0 || hhmm % 100 >= 60 || seconds >= 0.6 * hundred) return timeOfUnits(-1, 0, site);
  const minutes = Math.floor(hhmm / 100) * 60 + (hhmm % 100);
  return timeOfUnits(minutes * 60 * UNITS_A_SECOND[scale] + seconds, scale, site);
}

/** The timestamp of a TOD clock, whose bit 51 counts microseconds since 1900. */
export function clockTimestamp(clock: Text): Exact {
  if (trimmedEnd(clock) <= clock.at) return NaN;
  const { view, at } = clock;
  const microseconds = view.getUint32(at) * 2 ** 20 + (view.getUint32(at + 4) >>> 12);
  const value = microseconds - SECONDS_FROM_1900_TO_1970 * 1e6;
  return Math.abs(value) < NARROW_LIMIT ? value : BigInt(value);
}

/** The date that three bytes hold in the way of a DSCB. */
export function dscbDateOf(bytes: Text, site: Site): number {
  if (trimmedEnd(bytes) <= bytes.at) return NaN;
  const date = dscbDate(bytes.view, bytes.at);
  return date === date ? inCalendar(date) : site.fail("is no date");
}
