import type { Element } from "../layouts/layout.ts";
import type { CodePage } from "../text/code-page.ts";

/** Something that has a value in a row. Within a statement, `===` compares operands. */
export type Operand = FieldOperand | Aggregate;

export interface FieldOperand {
  readonly kind: "field";
  /** For comments and messages, as in `N(2,1)`. */
  readonly name: string;
  /** 0 for the FROM source, 1 for the joined one. */
  readonly side: 0 | 1;
  readonly element: Element;
  readonly type: ValueType;
  /** The code page and float form of its bytes. */
  readonly page: CodePage;
  readonly float: "ibm" | "ieee";
}

export type Aggregate = {
  readonly kind: "aggregate";
  /** As in `SUM(COST)`. */
  readonly name: string;
  readonly type: ValueType;
} & (
  | { readonly function: "COUNT"; readonly argument?: FieldOperand }
  | { readonly function: "SUM" | "AVG" | "MIN" | "MAX"; readonly argument: FieldOperand }
);

export type ValueType = TextType | DecimalType | FloatType | DateType;

export interface TextType {
  readonly kind: "text";
  readonly length: number;
  readonly page: CodePage;
  /** Shown in hex, and never translated. */
  readonly isHex: boolean;
  /** Whether trailing X'00' counts as blanks in comparisons, patterns and keys. */
  readonly nulsAreBlanks: boolean;
}

export interface DecimalType {
  readonly kind: "decimal";
  /** The most that the storage can hold, which may be more than the picture says. */
  readonly digits: number;
  /** Never negative, and never more than `digits`. */
  readonly scale: number;
}

export interface FloatType {
  readonly kind: "float";
  /** A four-byte float prints, and rounds a literal, at its own precision. */
  readonly precision: "double" | "ieee-single" | "ibm-single";
}

export interface DateType {
  readonly kind: "date";
}
