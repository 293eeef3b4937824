import type { CodePage } from "../text/code-page.ts";

export type Type = ValueType | { readonly kind: "boolean" };

/** The types that a column can have. */
export type ValueType = TextType | ScalarType;
export type ScalarType = DecimalType | FloatType | DateType;

export interface TextType {
  readonly kind: "text";
  readonly length: number;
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
  argument?: ValueType,
): ValueType {
  if (name === "COUNT" || !argument) return { ...decimalType(COUNT_DIGITS, 0), isUnsigned: true };
  if (name === "MIN" || name === "MAX") return argument;
  if (argument.kind !== "decimal") return { kind: "float", precision: "double" };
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
