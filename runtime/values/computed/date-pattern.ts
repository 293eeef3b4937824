// The patterns of TO_DATE and TO_CHAR.

import { calendarDate, isCalendarDate } from "../calendar.ts";
import { dayOfMonth, dayOfYear, inCalendar, monthOf, yearOf } from "../date-arithmetic.ts";
import { ordinalDate } from "../dates.ts";
import type { Exact } from "../numbers/exact.ts";
import type { Site } from "../site.ts";
import { appendDigits, failOn, textOfDecimal } from "./conversions.ts";
import { type Charset, Text, trimmedEnd } from "./text.ts";

export const DATE_PARTS = ["YYYY", "CYY", "YY", "MM", "DDD", "DD"] as const;
export const TIME_PARTS = ["HH", "MI", "SS"] as const;
const PARTS: readonly string[] = /* @__PURE__ */ [DATE_PARTS, TIME_PARTS].flat();
const YYYY = 0;
const CYY = 1;
const YY = 2;
const MM = 3;
const DDD = 4;
const DD = 5;
const HH = 6;
const MI = 7;
const SS = 8;

/** Splits a pattern into its parts and its other characters. */
export function patternTokens(pattern: string): string[] {
  return pattern.replaceAll("HH24", "HH").match(new RegExp(`${PARTS.join("|")}|.`, "gsu")) ?? [];
}

export class DatePattern {
  private readonly pattern: string;
  /** Each is the index of a part, or else the complement of an ASCII character. */
  private readonly steps: number[];
  private readonly values = new Float64Array(PARTS.length);
  private readonly digits: Text;
  private readonly length: number;

  constructor(pattern: string, charset: Charset) {
    const tokens = patternTokens(pattern);
    this.pattern = pattern;
    this.steps = tokens.map((one) =>
      PARTS.includes(one) ? PARTS.indexOf(one) : ~one.charCodeAt(0),
    );
    this.length = tokens.join("").length;
    this.digits = new Text(charset);
  }

  /** TO_CHAR. `seconds` is the time of day. */
  write(out: Text, date: number, seconds: number): Text {
    if (!isCalendarDate(date) || seconds !== seconds) return out.toNull();
    const { values } = this;
    values[YYYY] = yearOf(date);
    values[CYY] = values[YYYY] - 1900;
    values[YY] = values[YYYY] % 100;
    values[MM] = monthOf(date);
    values[DDD] = dayOfYear(date);
    values[DD] = dayOfMonth(date);
    values[HH] = Math.floor(seconds / 3600);
    values[MI] = Math.floor(seconds / 60) % 60;
    values[SS] = Math.floor(seconds) % 60;
    out.clear();
    for (const step of this.steps) {
      if (step === CYY && !(values[CYY] >= 0 && values[CYY] < 1000)) return out.toNull();
      if (step < 0) out.push(out.charset.ascii[~step]);
      else appendDigits(out, values[step], PARTS[step].length);
    }
    return out;
  }

  /** TO_DATE of a number, whose leading zeros are put back. */
  readNumber(value: Exact, firstYear: number, site: Site): number {
    if (value !== value) return NaN;
    const { digits } = this;
    if (value < 0 || typeof value === "bigint") textOfDecimal(digits, value, 0);
    else appendDigits(digits.clear(), value, this.length);
    return this.read(digits, firstYear, site);
  }

  /** TO_DATE. Blanks, zeros and pseudo-dates give NULL. */
  read(text: Text, firstYear: number, site: Site): number {
    const length = trimmedEnd(text) - text.at;
    if (length <= 0) return NaN;
    const date = length === this.length && this.scan(text) ? this.date(firstYear) : NaN;
    return date === date
      ? inCalendar(date)
      : failOn(text, `which is no ${this.pattern} date`, site);
  }

  /** Takes the value of each part. A part that the pattern lacks is -1. */
  private scan({ view, at, charset: { ascii } }: Text): boolean {
    const values = this.values.fill(-1);
    for (const step of this.steps) {
      if (step < 0) {
        if (view.getUint8(at++) !== ascii[~step]) return false;
        continue;
      }
      values[step] = 0;
      for (const end = at + PARTS[step].length; at < end; at++) {
        const digit = view.getUint8(at) ^ ascii[0x30];
        if (digit > 9) return false;
        values[step] = values[step] * 10 + digit;
      }
    }
    return values[HH] < 24 && values[MI] < 60 && values[SS] < 60;
  }

  private date(firstYear: number): number {
    const { values } = this;
    if (Math.max(values[YYYY], values[CYY], values[YY], values[MM], values[DDD], values[DD]) <= 0)
      return 0;
    let year = values[CYY] < 0 ? values[YYYY] : 1900 + values[CYY];
    if (values[YY] >= 0) year = firstYear + ((values[YY] + 100 - (firstYear % 100)) % 100);
    if (values[DDD] >= 0) return ordinalDate(year * 1000 + values[DDD]);
    return calendarDate(year, Math.abs(values[MM]), Math.abs(values[DD]));
  }
}
