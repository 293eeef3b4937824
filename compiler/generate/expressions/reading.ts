import { NARROW_DIGITS } from "../../../runtime/values/numbers/exact.ts";
import { asDecimal, type TextType, type Type } from "../../ir/types.ts";
import type { Code } from "../../js/code.ts";
import type { Place, ScalarValue } from "./value.ts";

/** How to get an expression's value. None of its code has run yet. */
export type Reading = TextReading | ScalarReading;

export interface TextReading {
  readonly kind: "text";
  readonly type: TextType;
  /** This test must be evaluated first. It is absent if the value is never NULL. */
  readonly isPresent?: Code;
  /** An expression that is always true, and puts the text in its place. */
  readonly prepare?: Code;
  readonly place: Place;
}

export interface ScalarReading extends Pick<ScalarValue, "kind" | "type" | "stored"> {
  /** This code may fail on bad bytes, and gives NaN for NULL. */
  readonly code: Code;
  readonly canBeNull: boolean;
}

export interface ReadOptions {
  /** Gives NULL for bad bytes, instead of failing. */
  readonly isLenient?: boolean;
  /** Reads a plain number as a date, and fails if it is not a valid one. */
  readonly asDate?: boolean;
}

/** Whether values of the type are `Exact`, and not always `number`. */
export function isWide(type: Type): boolean {
  return type.kind !== "text" && type.kind !== "float" && asDecimal(type).digits > NARROW_DIGITS;
}
