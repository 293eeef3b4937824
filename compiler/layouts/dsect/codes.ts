import type { Span } from "../../diagnostics/diagnostic.ts";
import type { Field, NamedCondition } from "../layout.ts";

/** An EQU after a field that gives a number. */
export interface Constant {
  readonly name: string;
  readonly span: Span;
  readonly value: number;
  /** `bytes` is X'..' or B'..'. A `derived` one is made of other names, and so shows nothing. */
  readonly spelling: "bytes" | "decimal" | "derived";
}

/** The EQUs of a run that are codes, as conditions that the field equals them. */
export function codeConditions(field: Field, run: readonly Constant[]): NamedCondition[] {
  const valuesIn = (spelling: Constant["spelling"]) =>
    run.filter((one) => one.spelling === spelling).map(({ value }) => value);
  const [bytes, decimals] = [valuesIn("bytes"), valuesIn("decimal")];
  // A number in decimal is often a length or a count, so one alone says nothing.
  const values = bytes.length > 0 || decimals.length < 2 ? bytes : decimals;
  const areCodes = !areBits(values) && !(field.length > 1 && startsOver(values));
  const mayBeMask = looksLikeFlags(values);
  // Among bits, zero can only mean that none is on.
  const codes = areCodes
    ? run
    : run.filter(({ value, spelling }) => value === 0 && spelling === "bytes");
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

/** A run that counts up from zero is one of codes, though 1 and 2 are bits. */
function areBits(values: readonly number[]): boolean {
  const countsUp =
    values[0] === 0 && values.every((value, at) => at === 0 || value > values[at - 1]);
  return !countsUp && values.every((value) => value === 0 || isOneBit(value));
}

/** The flags of a wider field name each bit again for each of its bytes. */
function startsOver(values: readonly number[]): boolean {
  return values.some((value, at) => isOneBit(value) && values.indexOf(value) < at - 1);
}

/** Flags are named from the high bit down, often with masks that combine them. */
function looksLikeFlags(values: readonly number[]): boolean {
  return (
    values.some((value) => value === 0x80 || value === 0x40) && values.filter(isOneBit).length > 1
  );
}
