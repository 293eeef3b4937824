// Reads values from text.

// Each function passes over blanks around the value, and gives undefined if the text is no value.

import { calendarDate, dayOf, isCalendarDate } from "./calendar.ts";
import { ordinalDate } from "./dates.ts";
import { exact, type Exact } from "./numbers/exact.ts";
import { SECONDS_A_DAY, UNITS_A_SECOND } from "./times.ts";

const NUMBER = /^([-+]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:e([-+]?\d+))?$/i;
const ISO_DATE = /^(\d{4})-(\d\d)-(\d\d)$/;
const ORDINAL_DATE = /^(?:0+|[1-9]\d{6})$/;
const TIME = /^([01]?\d|2[0-3]):([0-5]\d)(?::([0-5]\d)(?:\.(\d+))?)?$/;
const TIMESTAMP = /^([-\d]+)(?:(?:T| +)(\S+))?$/;
/** No type has this many digits, and an exponent could ask for billions. */
const MOST_DIGITS = 400;

/** What to do with decimals that the scale has no room for, other than zeros. */
export type ExtraDecimals = "drop" | "refuse";

/** A number's digits at `scale`, rounded half away from zero. It may have a sign and an exponent. */
export function decimalFromText(
  text: string,
  scale: number,
  extra: ExtraDecimals = "drop",
): bigint | undefined {
  const match = NUMBER.exec(text.trim());
  if (!match) return undefined;
  const [, sign, whole, decimals = "", exponent = "0"] = match;
  const digits = (whole + decimals).replace(/^0+/, "");
  if (digits === "") return 0n;
  const kept = digits.length + scale + Number(exponent) - decimals.length;
  if (kept > MOST_DIGITS || isRefused(digits.slice(Math.max(kept, 0)), extra)) return undefined;
  if (kept < 0) return 0n;
  const size = BigInt(digits.slice(0, kept).padEnd(kept, "0")) + (digits[kept] >= "5" ? 1n : 0n);
  return sign === "-" ? -size : size;
}

/** A finite double. */
export function doubleFromText(text: string): number | undefined {
  const value = NUMBER.test(text.trim()) ? Number(text) : NaN;
  return Number.isFinite(value) ? value + 0 : undefined;
}

/** The date yyyyddd, from `YYYY-MM-DD` or from those digits, which may be 0 or a pseudo-date. */
export function dateFromText(text: string): number | undefined {
  const written = text.trim();
  const [, year, month, day] = ISO_DATE.exec(written) ?? [];
  const date = ORDINAL_DATE.test(written)
    ? ordinalDate(Number(written))
    : calendarDate(Number(year), Number(month), Number(day));
  return Number.isNaN(date) ? undefined : date;
}

/** A time from `HH:MM`, `HH:MM:SS` or `HH:MM:SS.ff`. Extra decimals are cut off, not rounded. */
export function timeFromText(
  text: string,
  scale: number,
  extra: ExtraDecimals = "drop",
): number | undefined {
  const match = TIME.exec(text.trim());
  if (!match) return undefined;
  const [, hours, minutes, seconds = "0", decimals = ""] = match;
  if (isRefused(decimals.slice(scale), extra)) return undefined;
  const whole = Number(hours) * 3600 + Number(minutes) * 60 + Number(seconds);
  return whole * UNITS_A_SECOND[scale] + Number(decimals.slice(0, scale).padEnd(scale, "0"));
}

/** A timestamp from a date, which blanks or `T` and a time may follow. */
export function timestampFromText(
  text: string,
  scale: number,
  extra: ExtraDecimals = "drop",
): Exact | undefined {
  const [, datePart = "", timePart = "0:00"] = TIMESTAMP.exec(text.trim()) ?? [];
  const date = dateFromText(datePart);
  const time = timeFromText(timePart, scale, extra);
  if (date === undefined || !isCalendarDate(date) || time === undefined) return undefined;
  return exact(BigInt(dayOf(date) * SECONDS_A_DAY) * BigInt(UNITS_A_SECOND[scale]) + BigInt(time));
}

function isRefused(dropped: string, extra: ExtraDecimals): boolean {
  return extra === "refuse" && /[1-9]/.test(dropped);
}
