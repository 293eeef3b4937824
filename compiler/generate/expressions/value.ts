import type { ScalarType, TextType } from "../../ir/types.ts";
import { js, not, type Code } from "../../js/code.ts";

/** The names by which generated code knows one buffer. */
export interface Memory {
  readonly bytes: Code;
  readonly view: Code;
}

/** Some bytes in a buffer, at a constant distance from `base`, or from its start if there is none. */
export interface Place extends Memory {
  readonly base?: Code;
  readonly offset: number;
  readonly length: number;
}

/** The start of the buffer of an object that has `bytes` and a `view`. */
export function placeOfBuffer(holder: Code, length: number): Place {
  return { bytes: js`${holder}.bytes`, view: js`${holder}.view`, offset: 0, length };
}

/** The index of a place's byte, as in `at + 44`. */
export function indexOf({ base, offset }: Pick<Place, "base" | "offset">, delta = 0): Code {
  if (!base) return js`${offset + delta}`;
  return offset + delta === 0 ? base : js`${base} + ${offset + delta}`;
}

/** A record as one range of bytes, for the outputs that copy or dump it. */
export interface WholeRecord extends Memory {
  /** A statement that must run first, if the bytes have yet to be made. */
  readonly prepare?: Code;
  readonly at: Code;
  readonly length: Code | number;
  /** Its number in its data set. */
  readonly number: Code;
}

/** The arguments by which the runtime knows a text value: view, index and length. */
export function textArguments({ place, used }: TextValue): Code {
  return js`${place.view}, ${indexOf(place)}, ${used ?? place.length}`;
}

export function unlessNull({ isNull }: Value, statement: Code): Code {
  return isNull ? js`if (${not(isNull)}) ${statement}` : statement;
}

/** An expression's value in the current row. It has been decoded and checked, so using it cannot fail. */
export type Value = TextValue | ScalarValue;

export interface TextValue {
  readonly kind: "text";
  readonly type: TextType;
  /** The place must not be read when the value is NULL. */
  readonly place: Place;
  /** For computed text: how many of the place's bytes it has. The rest are blanks. */
  readonly used?: Code;
  /** Absent when it is never NULL. */
  readonly isNull?: Code;
}

/**
 * A decimal is its unscaled integer: a `number` up to 15 digits, and an `Exact` in a wider type.
 * A date is the number yyyyddd, or 0. NULL is NaN, and there is no negative zero.
 */
export interface ScalarValue {
  readonly kind: "scalar";
  readonly type: ScalarType;
  /** A variable that holds the value. */
  readonly code: Code;
  /** Absent when it is never NULL. */
  readonly isNull?: Code;
  /** A field's own bytes, for the output forms that ask for them. */
  readonly stored?: Place;
}
