import type { TextType } from "../../ir/types.ts";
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
  /** For computed text: how many of the place's bytes it has. */
  readonly used?: Code;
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
  /** Leaves trailing X'00' as it is, whatever the type says. */
  readonly isRaw?: boolean;
}
