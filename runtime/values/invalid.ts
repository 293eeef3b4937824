import type { Batch, FieldInfo } from "../batch.ts";

// Each decoder takes the field's description last. Without one it never fails, and gives NaN.

export const EBCDIC_BLANK = 0x40;

export function isEmpty(bytes: Uint8Array, at: number, length: number, blank: number): boolean {
  const first = bytes[at];
  for (let index = at + 1; index < at + length; index++) if (bytes[index] !== first) return false;
  return first === 0 || first === blank;
}

/** Whether the field is all blanks or all X'00'. */
export function isFieldEmpty(rows: Batch, at: number, field: FieldInfo): boolean {
  return isEmpty(rows.bytes, at, field.length, field.blank ?? EBCDIC_BLANK);
}

/** For bytes that are no number: NULL if they are empty, and otherwise a fault. */
export function nullOrInvalid(rows: Batch, at: number, field?: FieldInfo): number {
  return !field || isFieldEmpty(rows, at, field) ? NaN : rows.invalid(field, at);
}

export function isNull(value: number | bigint): boolean {
  return value !== value;
}

/** `<>`, which unlike `!==` is not true of NULL. */
export function differs(a: number | bigint, b: number | bigint): boolean {
  return a < b || a > b;
}
