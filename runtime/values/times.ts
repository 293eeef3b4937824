// Times and timestamps.

// A time is the seconds since midnight, and a timestamp those since 1970 began, times 10^scale.

import { dateOf, monthAndDay } from "./calendar.ts";
import type { Exact } from "./numbers/exact.ts";

export const SECONDS_A_DAY = 86_400;
/** The most decimals that a second can have. */
export const MAX_TIME_SCALE = 6;
/** How many units make a second, at each scale. */
export const UNITS_A_SECOND = [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6];

/** The day of a timestamp, counted from 1970-01-01. */
export function dayOfTimestamp(value: Exact, scale: number): number {
  const units = SECONDS_A_DAY * UNITS_A_SECOND[scale];
  // The difference is a whole number of days, so rounding undoes the error in a large value.
  return Math.round((Number(value) - timeOfTimestamp(value, scale)) / units);
}

/** The time of day of a timestamp, at the same scale. */
export function timeOfTimestamp(value: Exact, scale: number): number {
  const units = SECONDS_A_DAY * UNITS_A_SECOND[scale];
  const near = Number(value);
  const isExact = !(Math.abs(near) > Number.MAX_SAFE_INTEGER);
  const rest = isExact ? near % units : Number(BigInt(value) % BigInt(units));
  return rest < 0 ? rest + units : rest + 0;
}

/** A time as in `18:01:33.54`. */
export function timeText(value: number, scale: number, trimsZeros = false): string {
  const seconds = Math.floor(value / UNITS_A_SECOND[scale]);
  const parts = [Math.floor(seconds / 3600), Math.floor(seconds / 60) % 60, seconds % 60];
  const clock = parts.map((part) => digitsOf(part, 2)).join(":");
  const all = scale === 0 ? "" : digitsOf(value % UNITS_A_SECOND[scale], scale);
  const decimals = trimsZeros ? all.replace(/0+$/, "") : all;
  return decimals ? `${clock}.${decimals}` : clock;
}

/** A timestamp as in `2024-01-31 18:01:33.54`. */
export function timestampText(value: Exact, scale: number, trimsZeros = false): string {
  const date = dateOf(dayOfTimestamp(value, scale));
  const mmdd = digitsOf(monthAndDay(date), 4);
  const time = timeText(timeOfTimestamp(value, scale), scale, trimsZeros);
  return `${digitsOf(Math.floor(date / 1000), 4)}-${mmdd.slice(0, 2)}-${mmdd.slice(2)} ${time}`;
}

function digitsOf(value: number, count: number): string {
  return String(value).padStart(count, "0");
}
