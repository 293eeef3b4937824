import type { Operand } from "./operand.ts";

export type Comparison = "=" | "<>" | "<" | ">" | "<=" | ">=";

/** Chains of AND and of OR are flat, so only parentheses and NOT add depth. */
export type Condition =
  | { readonly kind: "and" | "or"; readonly terms: readonly Condition[] }
  | { readonly kind: "not"; readonly term: Condition }
  | Predicate;

export type Predicate = { readonly operand: Operand } & (
  | {
      /**
       * Text with text or bytes; a number with any number; a date with a date. A seven-digit
       * decimal may also face a date operand or a relative date, and is then read as a date.
       */
      readonly kind: "compare";
      readonly comparison: Comparison;
      readonly other: Operand | Literal;
    }
  | { readonly kind: "in"; readonly values: readonly Literal[] }
  /** The pattern, encoded, and split at each `%`: `A%` is two parts, the second empty. */
  | { readonly kind: "like"; readonly parts: readonly Uint8Array[] }
  /** The mask as written. It is well formed, and the code page has all of its characters. */
  | { readonly kind: "acslike"; readonly mask: string }
  | { readonly kind: "bits"; readonly test: "ON" | "OFF" | "MIXED"; readonly mask: number }
  | { readonly kind: "numeric" }
  | { readonly kind: "null" }
);

export type Literal =
  /** In the operand's code page, and padded to its length; longer if it was written longer. */
  | { readonly kind: "bytes"; readonly bytes: Uint8Array; readonly written: string }
  /** `unscaled` times 10^-scale. Against a date, the number yyyyddd or 0. */
  | { readonly kind: "number"; readonly unscaled: bigint; readonly scale: number }
  /** So many days after the day on which the job runs. */
  | { readonly kind: "relative"; readonly days: number };
