import { NARROW_DIGITS } from "../../runtime/values/exact.ts";
import type { FieldOperand, Operand, TextType, ValueType } from "../ir/operand.ts";
import type { RequiredName } from "../ir/required-names.ts";
import type { Code } from "./code.ts";
import type { Row } from "./row.ts";
import type { Place, ScalarValue } from "./value.ts";

/** How to get an operand's value, as expressions that do nothing until they are evaluated. */
export type Reading = TextReading | ScalarReading;

export interface TextReading {
  readonly kind: "text";
  readonly type: TextType;
  /** To be evaluated first. Absent when it is never NULL. */
  readonly isPresent?: Code;
  /** An expression that is always true, and puts the text in its place. */
  readonly prepare?: Code;
  readonly place: Place;
}

export interface ScalarReading extends Pick<ScalarValue, "kind" | "type" | "stored"> {
  /** It may fail, and is NaN for NULL. */
  readonly code: Code;
  readonly canBeNull: boolean;
}

export interface ReadOptions {
  /** Gives NULL for bad bytes, instead of failing. */
  readonly isLenient?: boolean;
  /** Takes a plain number for a date. */
  readonly asDate?: boolean;
}

/** Where the rows of a loop keep their operands: in records, or in entries. */
export interface Operands {
  read(operand: Operand, row: Row, options: ReadOptions): Reading;
  /** Called before an operand is read whatever else happens, so that shared work is done once. */
  settle?(operand: Operand, row: Row): void;
  /** IS NUMERIC on a field whose own bytes are at hand. */
  isNumeric?(operand: FieldOperand, row: Row): Code;
  /** Likewise: a statement that reports the field as invalid unless it holds one valid name. */
  requireName?(name: RequiredName, row: Row): Code;
}

/** Whether values of the type are `Exact`, and not always `number`. */
export function isWide(type: ValueType): boolean {
  return type.kind === "decimal" && type.digits > NARROW_DIGITS;
}
