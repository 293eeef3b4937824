// Packed decimals.

import type { Batch, FieldInfo } from "../../core/batch.ts";
import { exact, type Exact } from "./exact.ts";
import { nullOrInvalid } from "../invalid.ts";

/** Whether any of a word's eight nibbles is above 9. */
export function hasNonDigit(nibbles: number): boolean {
  return (nibbles & ((nibbles << 1) | (nibbles << 2)) & 0x88888888) !== 0;
}

/** The number that eight digit nibbles spell: pairs are joined, then fours, then all. */
function digitsOf(nibbles: number): number {
  const pairs = (nibbles - Math.imul((nibbles >>> 4) & 0x0f0f0f0f, 16 - 10)) | 0;
  const fours = (pairs - Math.imul((pairs >>> 8) & 0x00ff00ff, 256 - 100)) | 0;
  return (fours >>> 16) * 10_000 + (fours & 0xffff);
}

export function isMinus(sign: number): boolean {
  return sign === 0xd || sign === 0xb;
}

/** Whether a valid sign nibble is one that IS NUMERIC accepts. */
export function isPreferredSign(sign: number): boolean {
  return sign !== 0xa && sign !== 0xb && sign !== 0xe;
}

/** A packed decimal of up to four bytes. */
export function shortPacked(rows: Batch, at: number, length: number, field?: FieldInfo): number {
  const word = rows.view.getInt32(at) >>> (32 - 8 * length);
  const sign = word & 15;
  if (sign < 10 || hasNonDigit(word >>> 4)) return nullOrInvalid(rows, at, field);
  const value = digitsOf(word >>> 4);
  // Unlike negation, subtraction cannot make -0.
  return isMinus(sign) ? 0 - value : value;
}

/** A packed decimal of five to eight bytes. */
export function packed(rows: Batch, at: number, length: number, field?: FieldInfo): number {
  const high = (rows.view.getInt32(at) >>> (64 - 8 * length)) | 0;
  const low = rows.view.getInt32(at + length - 4);
  const sign = low & 15;
  if (sign < 10 || hasNonDigit(high) || hasNonDigit(low >>> 4)) {
    return nullOrInvalid(rows, at, field);
  }
  const value = digitsOf(high) * 1e7 + digitsOf(low >>> 4);
  return isMinus(sign) ? 0 - value : value;
}

/** A packed decimal of more than eight bytes. */
export function widePacked(rows: Batch, at: number, length: number, field?: FieldInfo): Exact {
  const lowAt = at + length - 8;
  const low = packed(rows, lowAt, 8);
  if (low !== low) return nullOrInvalid(rows, at, field);
  let index = at;
  while (index < lowAt && rows.bytes[index] === 0) index++;
  if (index === lowAt) return low;
  let high = 0n;
  for (; index < lowAt; index += 4) {
    const size = Math.min(4, lowAt - index);
    const digits = unsignedPacked(rows, index, size);
    if (digits !== digits) return nullOrInvalid(rows, at, field);
    high = high * BigInt(100 ** size) + BigInt(digits);
  }
  const isNegative = isMinus(rows.bytes[at + length - 1] & 15);
  return exact((isNegative ? -high : high) * 10n ** 15n + BigInt(low));
}

/** Packed digits without a sign nibble, or NaN. */
export function unsignedPacked(rows: Batch, at: number, length: number): number {
  let value = 0;
  for (let index = at; index < at + length; index++) {
    const byte = rows.bytes[index];
    if (hasNonDigit(byte)) return NaN;
    value = value * 100 + (byte >> 4) * 10 + (byte & 15);
  }
  return value;
}
