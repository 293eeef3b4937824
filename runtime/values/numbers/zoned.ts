// Zoned decimals.

import type { Batch, FieldInfo } from "../../core/batch.ts";
import { exact, NARROW_DIGITS, type Exact } from "./exact.ts";
import { EBCDIC_BLANK, isEmpty, nullOrInvalid } from "../invalid.ts";
import { hasNonDigit, isMinus } from "./packed.ts";

export interface ZonedStyle {
  readonly ascii?: boolean;
  readonly leading?: boolean;
  readonly separate?: boolean;
  readonly blankIsZero?: boolean;
}

const USUAL_STYLE: ZonedStyle = {};

/** This is added to the digit of a byte whose sign is minus. */
export const MINUS = 16;

/** The usual zoned decimal: EBCDIC, of up to 15 digits, with its sign in the last. */
export function zoned(rows: Batch, at: number, length: number, field?: FieldInfo): number {
  const last = at + length - 1;
  let value = 0;
  let index = at;
  for (; index + 4 <= last; index += 4) {
    const digits = rows.view.getInt32(index) ^ (0xf0f0f0f0 | 0);
    if ((digits & 0xf0f0f0f0) !== 0 || hasNonDigit(digits)) break;
    const pairs = Math.imul((digits >> 8) & 0x000f000f, 10) + (digits & 0x000f000f);
    value = value * 10_000 + (pairs >> 16) * 100 + (pairs & 0xff);
  }
  for (; index < last; index++) {
    const digit = rows.bytes[index] ^ 0xf0;
    if (digit > 9) break;
    value = value * 10 + digit;
  }
  const byte = rows.bytes[last];
  if (index < last || byte < 0xa0 || (byte & 15) > 9) {
    return Number(styledZoned(rows, at, length, USUAL_STYLE, field));
  }
  value = value * 10 + (byte & 15);
  return isMinus(byte >> 4) ? 0 - value : value;
}

/**
 * Gives the digit of a byte that may carry a sign, plus MINUS if it is negative. Bad bytes give -1.
 */
export function overpunchedDigit(byte: number, ascii: boolean): number {
  const digit = byte & 15;
  if (!ascii) return byte < 0xa0 || digit > 9 ? -1 : digit + (isMinus(byte >> 4) ? MINUS : 0);
  if (byte >= 0x30 && byte <= 0x39) return digit;
  if (byte >= 0x70 && byte <= 0x79) return digit + MINUS; // p to y
  if (byte >= 0x41 && byte <= 0x49) return digit; // A to I
  if (byte >= 0x4a && byte <= 0x52) return byte - 0x49 + MINUS; // J to R
  return byte === 0x7b ? 0 : byte === 0x7d ? MINUS : -1; // { and }
}

function separateSign(byte: number, ascii: boolean): number {
  return byte === (ascii ? 0x2b : 0x4e) ? 0 : byte === (ascii ? 0x2d : 0x60) ? MINUS : -1;
}

/** Any zoned decimal. */
export function styledZoned(
  rows: Batch,
  at: number,
  length: number,
  style: ZonedStyle,
  field?: FieldInfo,
): Exact {
  const { bytes } = rows;
  const ascii = style.ascii === true;
  const blank = ascii ? 0x20 : EBCDIC_BLANK;
  if (isEmpty(bytes, at, length, blank)) return style.blankIsZero && bytes[at] === blank ? 0 : NaN;
  const end = at + length;
  const signAt = style.leading ? at : end - 1;
  let index = at;
  while (bytes[index] === blank) index++;
  let isNegative = false;
  let high = 0n;
  let low = 0;
  let lowDigits = 0;
  for (; index < end; index++) {
    let digit = bytes[index] ^ (ascii ? 0x30 : 0xf0);
    if (index === signAt) {
      const signed = (style.separate ? separateSign : overpunchedDigit)(bytes[index], ascii);
      if (signed < 0) return nullOrInvalid(rows, at, field);
      isNegative = signed >= MINUS;
      if (style.separate) continue;
      digit = signed & 15;
    }
    if (digit > 9) return nullOrInvalid(rows, at, field);
    if (lowDigits === NARROW_DIGITS) {
      high = high * 10n ** 15n + BigInt(low);
      low = lowDigits = 0;
    }
    low = low * 10 + digit;
    if (low > 0 || high > 0n) lowDigits++;
  }
  if (high === 0n) return isNegative ? 0 - low : low;
  const value = high * 10n ** BigInt(lowDigits) + BigInt(low);
  return exact(isNegative ? -value : value);
}
