// Arithmetic on exact numbers and doubles.
// Each function gives NULL for NULL, and never a negative zero.

import { decimalFromText } from "../parse.ts";
import type { Site } from "../site.ts";
import { addExact, type Exact, exact, NARROW_LIMIT, scaleUp, toDouble } from "./exact.ts";

export const MAX_DIGITS = 38;

/** Which way a value goes when it loses digits. "round" is half away from zero. */
export type Rounding = "round" | "trunc" | "floor" | "ceil";

export function add(a: Exact, b: Exact): Exact {
  return a !== a || b !== b ? NaN : addExact(a, b);
}

export function negate(value: Exact): Exact {
  return typeof value === "number" ? 0 - value : -value;
}

export function absolute(value: Exact): Exact {
  return value < 0 ? negate(value) : value;
}

export function multiply(a: Exact, b: Exact): Exact {
  if (typeof a === "number" && typeof b === "number" && !(Math.abs(a * b) >= NARROW_LIMIT)) {
    return a * b + 0;
  }
  return a !== a || b !== b ? NaN : exact(BigInt(a) * BigInt(b));
}

/** The quotient with `places` more decimals, rounded half away from zero. */
export function divide(a: Exact, b: Exact, places: number, site: Site): Exact {
  if (a !== a || b !== b) return NaN;
  return b === 0 ? byZero(site) : quotient(scaleUp(a, places), b, "round");
}

/** The remainder, which has the dividend's sign. */
export function remainder(a: Exact, b: Exact, site: Site): Exact {
  if (a !== a || b !== b) return NaN;
  if (b === 0) return byZero(site);
  if (typeof a === "number" && typeof b === "number") return (a % b) + 0;
  return exact(BigInt(a) % BigInt(b));
}

/** Divides by 10^places. */
export function scaleDown(value: Exact, places: number, rounding: Rounding): Exact {
  return value !== value ? NaN : quotient(value, powerOfTen(places), rounding);
}

function byZero(site: Site): number {
  return site.fail("divides by zero", "to get NULL there, divide by NULLIF(divisor, 0)");
}

function quotient(a: Exact, b: Exact, rounding: Rounding): Exact {
  const away = a < 0 === b < 0 ? 1 : -1;
  if (typeof a === "number" && typeof b === "number") {
    // Below 10^15, a division never rounds as far as the next integer.
    const whole = Math.trunc(a / b);
    const rest = Math.abs(a - whole * b);
    return whole + (rest > 0 && goesAway(rounding, away, 2 * rest >= Math.abs(b)) ? away : 0);
  }
  const [dividend, divisor] = [BigInt(a), BigInt(b)];
  const rest = absolute(2n * (dividend % divisor));
  const isAway = rest > 0 && goesAway(rounding, away, rest >= absolute(divisor));
  return exact(dividend / divisor + BigInt(isAway ? away : 0));
}

function goesAway(rounding: Rounding, sign: number, isHalfOrMore: boolean): boolean {
  return rounding === "round" ? isHalfOrMore : rounding === (sign < 0 ? "floor" : "ceil");
}

const POWERS_OF_TEN: Exact[] = [];

function powerOfTen(exponent: number): Exact {
  return (POWERS_OF_TEN[exponent] ??= exact(10n ** BigInt(exponent)));
}

/** The value, if it has no more digits than any decimal may. */
export function withinDigits(value: Exact, site: Site): Exact {
  if (typeof value === "number" || absolute(value) < powerOfTen(MAX_DIGITS)) return value;
  return site.fail(`has more than ${MAX_DIGITS} digits`);
}

/** The value, if it lies in the range of the type that it is cast to. */
export function withinRange(value: Exact, least: Exact, most: Exact, site: Site): Exact {
  return value < least || value > most ? site.fail("has a value that does not fit") : value;
}

/** GREATEST of two, which passes over NULL. */
export function greater<Value extends Exact>(a: Value, b: Value): Value {
  return a !== a || b > a ? b : a;
}

export function lesser<Value extends Exact>(a: Value, b: Value): Value {
  return a !== a || b < a ? b : a;
}

export function finite(value: number, site: Site): number {
  return Math.abs(value) === Infinity ? site.fail("is too large for a double") : value + 0;
}

export function divideDoubles(a: number, b: number, site: Site): number {
  return b === 0 && a === a ? byZero(site) : finite(a / b, site);
}

/** The double that is nearest to a decimal, or NULL. */
export function asDouble(value: Exact, scale: number): number {
  return value !== value ? NaN : toDouble(value, scale);
}

export function roundDouble(value: number, decimals: number, rounding: Rounding): number {
  const unit = 10 ** Math.abs(decimals);
  const scaled = decimals < 0 ? value / unit : value * unit;
  if (!(Math.abs(scaled) < Number.MAX_SAFE_INTEGER)) return value;
  const whole =
    rounding === "round"
      ? Math.sign(scaled) * Math.round(Math.abs(scaled))
      : Math[rounding](scaled);
  return (decimals < 0 ? whole * unit : whole / unit) + 0;
}

/** The decimal that a double prints as, rounded to a scale. */
export function decimalOfDouble(value: number, scale: number): Exact {
  const scaled = value * 10 ** scale;
  const nearest = Math.round(scaled);
  // The product has a small error, which matters only near a half.
  if (!(Math.abs(scaled) > 1e12 || Math.abs(scaled - nearest) > 0.499)) return nearest + 0;
  return exact(decimalFromText(String(value), scale) as bigint);
}
