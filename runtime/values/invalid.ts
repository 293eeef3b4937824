// Tells NULL fields from invalid ones.

import type { Batch, FieldInfo } from "../core/batch.ts";

// Each decoder takes the field's description last. Without one it never fails, and gives NaN.

export const EBCDIC_BLANK = 0x40;

export function isEmpty(bytes: Uint8Array, at: number, length: number, blank: number): boolean {
  const first = bytes[at];
  for (let index = at + 1; index < at + length; index++) if (bytes[index] !== first) return false;
  return first === 0 || first === blank;
}

/** Whether the field is all blanks or all X'00'. */
export function isFieldEmpty({ bytes }: Batch, at: number, field: FieldInfo): boolean {
  return isEmpty(bytes, at, field.length, field.blank ?? EBCDIC_BLANK);
}

/** Handles bytes that are not a number: they are NULL if they are empty, and otherwise invalid. */
export function nullOrInvalid(rows: Batch, at: number, field?: FieldInfo): number {
  return !field || isFieldEmpty(rows, at, field) ? NaN : rows.invalid(field, at);
}

export function isNull(value: number | bigint): boolean {
  return value !== value;
}

/** Implements `<>`, which unlike `!==` is false for NULL. */
export function differs(a: number | bigint, b: number | bigint): boolean {
  return a < b || a > b;
}
