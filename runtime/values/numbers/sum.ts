// Exact sums.

import { JobError } from "../../core/errors.ts";
import { exact, NARROW_LIMIT, type Exact } from "./exact.ts";

// An exact sum is a row of limbs in zeroed memory: doubles that hold integers, each worth 2^48
// times the one before. A limb carries only as it nears 2^53, so adding is one addition.

const LIMB_BITS = 48;
const LIMB = 2 ** 48;
const CARRY_AT = 2 ** 52;

/** How many limbs a sum of so many digits takes. */
export function limbCount(digits: number): number {
  return 1 + Math.ceil((digits * Math.log2(10) - 50) / LIMB_BITS);
}

/** Adds a value of up to 15 digits. */
export function addToSum(limbs: Float64Array, at: number, value: number): void {
  if (Math.abs((limbs[at] += value)) >= CARRY_AT) carry(limbs, at);
}

function carry(limbs: Float64Array, at: number): void {
  const carried = Math.trunc(limbs[at] / LIMB);
  limbs[at] -= carried * LIMB;
  addToSum(limbs, at + 1, carried);
}

export function addToWideSum(limbs: Float64Array, at: number, value: Exact): void {
  for (; typeof value === "bigint"; at++) {
    addToSum(limbs, at, Number(BigInt.asUintN(LIMB_BITS, value)));
    value = exact(value >> 48n);
  }
  addToSum(limbs, at, value);
}

export function mergeSums(
  limbs: Float64Array,
  at: number,
  other: Float64Array,
  otherAt: number,
  count: number,
): void {
  for (let limb = 0; limb < count; limb++) addToSum(limbs, at + limb, other[otherAt + limb]);
}

/** Reads the limbs from byte `at` of a finished group. */
export function readSum(view: DataView, at: number, count: number): Exact {
  let high = 0;
  for (let limb = 1; limb < count; limb++) high += Math.abs(view.getFloat64(at + 8 * limb, true));
  const low = view.getFloat64(at, true);
  return high === 0 && Math.abs(low) < NARROW_LIMIT ? low : exact(limbsTotal(view, at, count));
}

function limbsTotal(view: DataView, at: number, count: number): bigint {
  let total = 0n;
  for (let limb = count - 1; limb >= 0; limb--) {
    total = (total << 48n) + BigInt(view.getFloat64(at + 8 * limb, true));
  }
  return total;
}

/** Floats are summed in units of the least double, so the order of adding cannot matter. */
const UNIT_EXPONENT = -1074;
export const FLOAT_LIMBS = 45;

export function addToFloatSum(limbs: Float64Array, at: number, value: number): void {
  let limb = Math.floor((Math.log2(Math.abs(value)) - UNIT_EXPONENT) / LIMB_BITS);
  for (; value !== 0; limb--) {
    const worth = limb === 0 ? Number.MIN_VALUE : 2 ** (LIMB_BITS * limb + UNIT_EXPONENT);
    const part = Math.trunc(value / worth);
    addToSum(limbs, at + limb, part);
    value -= part * worth;
  }
}

/** The double nearest to a sum of floats, divided by `count`. */
export function readFloatSum(view: DataView, at: number, count = 1): number {
  const total = limbsTotal(view, at, FLOAT_LIMBS);
  const magnitude = (total < 0n ? -total : total) << 128n;
  const quotient = magnitude / BigInt(count);
  // Keeping 64 bits, and setting the last if any were lost, rounds as the whole quotient would.
  const shift = Math.max(0, quotient.toString(2).length - 64);
  const kept = quotient >> BigInt(shift);
  const isExact = (kept << BigInt(shift)) * BigInt(count) === magnitude;
  const exponent = shift - 128 + UNIT_EXPONENT;
  const half = exponent >> 1;
  const value = Number(isExact ? kept : kept | 1n) * 2 ** half * 2 ** (exponent - half);
  if (value === Infinity) throw new JobError("a sum of floats is too large for a float");
  return total < 0n ? 0 - value : value;
}
