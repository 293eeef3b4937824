import type { Span } from "../../diagnostics/diagnostic.ts";
import type { Field, NamedCondition } from "../layout.ts";

/** An EQU that follows a field and has a numeric value. */
export interface NumericEquate {
  readonly name: string;
  readonly span: Span;
  readonly value: number;
  /**
   * How the value is written. `bytes` is X'..' or B'..'. A `derived` value is computed from other
   * symbols, so it gives no clue whether it is a code or a bit.
   */
  readonly spelling: "bytes" | "decimal" | "derived";
}

/** Picks the EQUs that are codes rather than bits. Each becomes a test that the field equals it. */
export function valueConditions(field: Field, equates: readonly NumericEquate[]): NamedCondition[] {
  const valuesIn = (spelling: NumericEquate["spelling"]) =>
    equates.filter((one) => one.spelling === spelling).map(({ value }) => value);
  const [bytes, decimals] = [valuesIn("bytes"), valuesIn("decimal")];
  // A decimal number is often a length or a count, so a single one is not taken as a code.
  const values = bytes.length > 0 || decimals.length < 2 ? bytes : decimals;
  const areCodes = !areBits(values) && !(field.length > 1 && repeatsBit(values));
  const mayBeMask = looksLikeFlags(values);
  // Among bit masks, zero can only mean that no bit is set, which is a test for equality.
  const codes = areCodes
    ? equates
    : equates.filter(({ value, spelling }) => value === 0 && spelling === "bytes");
  return codes
    .filter(({ value }) => value >= 0 && value < 256 ** field.length)
    .map(({ name, span, value }) => {
      const digits = value.toString(16).padStart(2 * field.length, "0");
      const ranges = [{ from: { kind: "bytes", bytes: Buffer.from(digits, "hex") } as const }];
      return {
        name,
        span,
        field,
        test: { kind: "values", ranges, mayBeMask: mayBeMask && value > 0 },
      };
    });
}

function isOneBit(value: number): boolean {
  return Number.isInteger(Math.log2(value));
}

/** Values that count up from zero are codes, even though 1 and 2 are also single bits. */
function areBits(values: readonly number[]): boolean {
  const countsUp =
    values[0] === 0 && values.every((value, at) => at === 0 || value > values[at - 1]);
  return !countsUp && values.every((value) => value === 0 || isOneBit(value));
}

/**
 * Whether a bit is named again later, as happens for each byte of a flag field of several bytes.
 */
function repeatsBit(values: readonly number[]): boolean {
  return values.some((value, at) => isOneBit(value) && values.indexOf(value) < at - 1);
}

/** Flags are named from the high bit down, often with masks that combine them. */
function looksLikeFlags(values: readonly number[]): boolean {
  return (
    values.some((value) => value === 0x80 || value === 0x40) && values.filter(isOneBit).length > 1
  );
}
