import type { CodePage } from "../text/code-page.ts";

export type Type = TextType | ScalarType;
export type ScalarType = DecimalType | FloatType | DateType | BooleanType | TimeType;

export interface TextType {
  readonly kind: "text";
  /** The most bytes that a value has. */
  readonly length: number;
  /** The most characters that a value has, if that is less than `length`. */
  readonly width?: number;
  /** Set for computed text that no field has given a code page. It can take any that suits it. */
  readonly isPageless?: boolean;
  readonly page: CodePage;
  /** Such text is shown in hex, and never translated. */
  readonly isHex: boolean;
  /** Whether trailing X'00' counts as blanks in comparisons, patterns and keys. */
  readonly nulsAreBlanks: boolean;
}

export interface DecimalType {
  readonly kind: "decimal";
  /** The most digits that the storage can hold, which may be more than the picture says. */
  readonly digits: number;
  /** It is never negative, and never more than `digits`. */
  readonly scale: number;
  /** Set if no value is negative. */
  readonly isUnsigned?: boolean;
  /** Set if every value fits a signed binary integer of so many bits. */
  readonly bits?: number;
}

export interface FloatType {
  readonly kind: "float";
  /** A four-byte float prints, and rounds a literal, at its own precision. */
  readonly precision: "double" | "ieee-single" | "ibm-single";
}

export interface DateType {
  readonly kind: "date";
}

/** Where a condition is a value, false is 0 and true is 1. */
export interface BooleanType {
  readonly kind: "boolean";
}

/** A value is the seconds since midnight, or since 1970 began, times 10^scale. */
export interface TimeType {
  readonly kind: "time" | "timestamp";
  /** From 0 to 6. */
  readonly scale: number;
  /** Set if it is written without the trailing zeros of its decimals. */
  readonly trimsZeros?: boolean;
}

export const BOOLEAN: BooleanType = { kind: "boolean" };
export const DATE: DateType = { kind: "date" };
export const DOUBLE: FloatType = { kind: "float", precision: "double" };

const WHOLE_DIGITS = { boolean: 1, date: 7, time: 5, timestamp: 12 };

/** The decimal type of the number that stands for a value. */
export function asDecimal(type: Exclude<ScalarType, FloatType>): DecimalType {
  if (type.kind === "decimal") return type;
  const scale = "scale" in type ? type.scale : 0;
  return decimalType(WHOLE_DIGITS[type.kind] + scale, scale);
}

/** This many digits can count ten million million rows. */
const COUNT_DIGITS = 13;
export const AVG_EXTRA_DECIMALS = 4;

/** A negative scale, as trailing Ps give, becomes more digits. */
export function decimalType(digits: number, scale: number): DecimalType {
  return scale < 0
    ? { kind: "decimal", digits: digits - scale, scale: 0 }
    : { kind: "decimal", digits: Math.max(digits, scale), scale };
}

/** The type of an aggregate over values of type `argument`, which only COUNT may lack. */
export function aggregateType(
  name: "COUNT" | "SUM" | "AVG" | "MIN" | "MAX",
  argument?: Type,
): Type {
  if (name === "COUNT" || !argument) return { ...decimalType(COUNT_DIGITS, 0), isUnsigned: true };
  if (name === "MIN" || name === "MAX") return argument;
  if (argument.kind !== "decimal") return DOUBLE;
  const { digits, scale, isUnsigned } = argument;
  const type =
    name === "SUM"
      ? decimalType(digits + COUNT_DIGITS, scale)
      : decimalType(digits + AVG_EXTRA_DECIMALS, scale + AVG_EXTRA_DECIMALS);
  return { ...type, isUnsigned };
}

export function isNumber({ kind }: Type): boolean {
  return kind === "decimal" || kind === "float";
}

/** Whether text of one type must be put into the code page of another before they are compared. */
export function needsTranslation(from: Type, to: Type): boolean {
  if (from.kind !== "text" || to.kind !== "text") return false;
  return from.page !== to.page && !from.isHex && !to.isHex;
}
