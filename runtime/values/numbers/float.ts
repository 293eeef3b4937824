// IBM and IEEE floats.

import type { Batch, FieldInfo } from "../../core/batch.ts";
import { JobError } from "../../core/errors.ts";

export type Precision = "double" | "ieee-single" | "ibm-single";

/** An IBM hexadecimal float: a sign, a power of 16 plus 64, and a fraction. */
export function ibmFloat(view: DataView, at: number, length: number): number {
  const word = view.getInt32(at);
  const fraction = (word & 0xffffff) * 2 ** 32 + (length === 8 ? view.getUint32(at + 4) : 0);
  const value = fraction * 2 ** (4 * (((word >> 24) & 0x7f) - 64) - 56);
  return word < 0 ? 0 - value : value;
}

/** Reads an IEEE float. NaNs and infinities are invalid values. */
export function ieeeFloat(rows: Batch, at: number, length: number, field?: FieldInfo): number {
  const value = length === 8 ? rows.view.getFloat64(at) : rows.view.getFloat32(at);
  if (Number.isFinite(value)) return value + 0;
  return field ? rows.invalid(field, at) : NaN;
}

/** The least power of 16 that is above a magnitude, or the least that IBM's floats have. */
function hexExponent(magnitude: number): number {
  let exponent = Math.max(-64, Math.floor(Math.log2(magnitude) / 4));
  while (16 ** exponent <= magnitude) exponent++;
  return exponent;
}

/** The eight bytes of a value as an IBM float. */
export function ibmFloatBits(value: number): bigint {
  if (value === 0) return 0n;
  const exponent = hexExponent(Math.abs(value));
  if (exponent > 63) throw new JobError(`${value} is too large for an IBM float`);
  const fraction = BigInt(Math.round((Math.abs(value) / 16 ** exponent) * 2 ** 56));
  return (BigInt((value < 0 ? 0x80 : 0) + exponent + 64) << 56n) | fraction;
}

/** The nearest value that a float of this precision can hold. */
export function roundFloat(value: number, precision: Precision): number {
  if (precision === "ieee-single") return Math.fround(value);
  if (precision === "double" || value === 0 || !Number.isFinite(value)) return value;
  const unit = 16 ** hexExponent(Math.abs(value)) / 2 ** 24;
  return Math.sign(value) * Math.round(Math.abs(value) / unit) * unit;
}

/** The shortest text that reads back as the same float. It has at most 25 characters. */
export function floatText(value: number, precision: Precision): string {
  for (let digits = 1; precision !== "double" && digits <= 9; digits++) {
    const shorter = Number(value.toPrecision(digits));
    if (roundFloat(shorter, precision) === value) return String(shorter);
  }
  return String(value);
}
