import type { DateType, DecimalType, FloatType, TextType } from "../ir/operand.ts";
import { js, type Code } from "./code.ts";

/** The names by which generated code knows one buffer. */
export interface Memory {
  readonly bytes: Code;
  readonly view: Code;
}

/** Some bytes in a buffer, at a constant distance from `base`. */
export interface Place extends Memory {
  readonly base: Code;
  readonly offset: number;
  readonly length: number;
}

/** The index of a place's byte, as in `at + 44`. */
export function indexOf({ base, offset }: Pick<Place, "base" | "offset">, delta = 0): Code {
  if (base.text === "0") return js`${offset + delta}`;
  return offset + delta === 0 ? base : js`${base} + ${offset + delta}`;
}

/** An operand's value in the row in hand. It has been decoded and checked: using it cannot fail. */
export type Value = TextValue | ScalarValue;

export interface TextValue {
  readonly kind: "text";
  readonly type: TextType;
  /** Not to be read when the value is NULL. */
  readonly place: Place;
  /** Absent when it is never NULL. */
  readonly isNull?: Code;
}

/**
 * A decimal is its unscaled integer: a `number` up to 15 digits, and an `Exact` in a wider type.
 * A date is the number yyyyddd, or 0. NULL is NaN, and there is no negative zero.
 */
export interface ScalarValue {
  readonly kind: "scalar";
  readonly type: DecimalType | FloatType | DateType;
  /** A variable. */
  readonly code: Code;
  /** Absent when it is never NULL. */
  readonly isNull?: Code;
  /** A field's own bytes, for the output forms that ask for them. */
  readonly stored?: Place;
}
