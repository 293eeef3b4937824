// Exact integers of any size.

/**
 * An integer of any size: a `number` below 10^15, and a `bigint` from there on. Each value has
 * one form, so `===` and `<` are exact. NULL is NaN.
 */
export type Exact = number | bigint;

export const NARROW_DIGITS = 15;
export const NARROW_LIMIT = 1e15;

export function exact(value: bigint): Exact {
  return value > -NARROW_LIMIT && value < NARROW_LIMIT ? Number(value) : value;
}

export function addExact(a: Exact, b: Exact): Exact {
  if (typeof a === "number" && typeof b === "number" && Math.abs(a + b) < NARROW_LIMIT) {
    return a + b;
  }
  return exact(BigInt(a) + BigInt(b));
}

/** Multiplies by 10^places. */
export function scaleUp(value: Exact, places: number): Exact {
  if (typeof value === "number") {
    const scaled = value * 10 ** places;
    if (!(Math.abs(scaled) >= NARROW_LIMIT)) return scaled;
  }
  return BigInt(value) * 10n ** BigInt(places);
}

/** The mean, with `places` more decimals than the sum, rounded half away from zero. */
export function average(sum: Exact, count: number, places: number): Exact {
  if (count === 0) return NaN;
  const scaled = scaleUp(sum, places);
  if (typeof scaled === "number") {
    const rest = scaled % count;
    return (scaled - rest) / count + (2 * Math.abs(rest) >= count ? Math.sign(rest) : 0);
  }
  const half = BigInt(scaled < 0n ? -count : count);
  return exact((2n * scaled + half) / (2n * BigInt(count)));
}

/** The double nearest to a decimal. */
export function toDouble(value: Exact, scale: number): number {
  // Both operands are exact, so the division rounds just once.
  if (typeof value === "number" && scale <= 22) return value / 10 ** scale;
  return Number(`${value}e-${scale}`);
}

/**
 * Gives 1 or -1 if a decimal lies above or below its nearest double. Gives 0 if it equals that
 * double or is what the double prints as, which is always so for up to 15 digits.
 */
export function lostInDouble(value: Exact, scale: number): number {
  if (typeof value === "number") return 0;
  let double = toDouble(value, scale);
  const [printed] = double.toExponential().replace(".", "").split("e");
  if (printed === String(value).replace(/0+$/, "")) return 0;
  for (; !Number.isInteger(double); double *= 2) value *= 2n;
  return Math.sign(Number(value - BigInt(double) * 10n ** BigInt(scale)));
}

/** Negative, zero or positive, as a decimal is below, at or above a float; NaN for NULL. */
export function compareWithFloat(value: Exact, scale: number, float: number): number {
  const difference = toDouble(value, scale) - float;
  return difference === 0 ? lostInDouble(value, scale) : difference;
}

/** The values of a long IN list. */
export function numberSet(values: readonly Exact[]): ReadonlySet<Exact> {
  return new Set(values);
}
