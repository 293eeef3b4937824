import { JobError } from "../job-error.ts";
import { exact, NARROW_LIMIT, type Exact } from "./exact.ts";

// An exact sum is a row of limbs in zeroed memory: doubles that hold integers, each worth 2^48
// times the one before. A limb carries only as it nears 2^53, so adding is one addition.

const LIMB_BITS = 48;
const LIMB = 2 ** 48;
const CARRY_AT = 2 ** 52;

/** The bytes that a sum of so many digits takes. */
export function sumLength(digits: number): number {
  return 8 * (1 + Math.ceil((digits * Math.log2(10) - 50) / LIMB_BITS));
}

export function addToCount(view: DataView, at: number, count: number): void {
  view.setFloat64(at, view.getFloat64(at, true) + count, true);
}

/** Adds a value of up to 15 digits. */
export function addToSum(view: DataView, at: number, value: number): void {
  const total = view.getFloat64(at, true) + value;
  view.setFloat64(at, total, true);
  if (Math.abs(total) >= CARRY_AT) carry(view, at, total);
}

function carry(view: DataView, at: number, total: number): void {
  const carried = Math.trunc(total / LIMB);
  view.setFloat64(at, total - carried * LIMB, true);
  addToSum(view, at + 8, carried);
}

export function addToWideSum(view: DataView, at: number, value: Exact): void {
  for (; typeof value === "bigint"; at += 8) {
    addToSum(view, at, Number(BigInt.asUintN(LIMB_BITS, value)));
    value = exact(value >> 48n);
  }
  addToSum(view, at, value);
}

export function mergeSums(
  view: DataView,
  at: number,
  other: DataView,
  otherAt: number,
  length: number,
): void {
  for (let done = 0; done < length; done += 8) {
    const limb = other.getFloat64(otherAt + done, true);
    if (limb !== 0) addToSum(view, at + done, limb);
  }
}

export function readSum(view: DataView, at: number, length: number): Exact {
  let high = 0;
  for (let done = 8; done < length; done += 8) high += Math.abs(view.getFloat64(at + done, true));
  const low = view.getFloat64(at, true);
  return high === 0 && Math.abs(low) < NARROW_LIMIT ? low : exact(limbsTotal(view, at, length));
}

function limbsTotal(view: DataView, at: number, length: number): bigint {
  let total = 0n;
  for (let left = length; left > 0; left -= 8) {
    total = (total << 48n) + BigInt(view.getFloat64(at + left - 8, true));
  }
  return total;
}

/** Floats are summed in units of the least double, so the order of adding cannot matter. */
const UNIT_EXPONENT = -1074;
export const FLOAT_SUM_LENGTH = 45 * 8;

export function addToFloatSum(view: DataView, at: number, value: number): void {
  let limb = Math.floor((Math.log2(Math.abs(value)) - UNIT_EXPONENT) / LIMB_BITS);
  for (; value !== 0; limb--) {
    const worth = limb === 0 ? Number.MIN_VALUE : 2 ** (LIMB_BITS * limb + UNIT_EXPONENT);
    const part = Math.trunc(value / worth);
    addToSum(view, at + 8 * limb, part);
    value -= part * worth;
  }
}

/** The double nearest to a sum of floats, divided by `count`. */
export function readFloatSum(view: DataView, at: number, count = 1): number {
  const total = limbsTotal(view, at, FLOAT_SUM_LENGTH);
  const magnitude = (total < 0n ? -total : total) << 128n;
  const quotient = magnitude / BigInt(count);
  // Sixty-four bits, the last of them set if any were lost, round as the whole quotient would.
  const shift = Math.max(0, quotient.toString(2).length - 64);
  const kept = quotient >> BigInt(shift);
  const isExact = (kept << BigInt(shift)) * BigInt(count) === magnitude;
  const exponent = shift - 128 + UNIT_EXPONENT;
  const half = exponent >> 1;
  const value = Number(isExact ? kept : kept | 1n) * 2 ** half * 2 ** (exponent - half);
  if (value === Infinity) throw new JobError("a sum of floats is too large for a float");
  return total < 0n ? 0 - value : value;
}
