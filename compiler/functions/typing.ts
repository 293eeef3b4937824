// The rules that several functions share for the types of their results.

import { NARROW_DIGITS } from "../../runtime/values/numbers/exact.ts";
import type { Expr } from "../ir/expr.ts";
import {
  asDecimal,
  type DecimalType,
  decimalType,
  DOUBLE,
  type TextType,
  type Type,
} from "../ir/types.ts";
import { MAX_DIGITS } from "../layouts/limits.ts";
import { MAX_TEXT_LENGTH } from "../../runtime/values/computed/text.ts";
import { type CodePage, UNICODE } from "../text/code-page.ts";

/** The length of computed text for which the query sets no bound. It is that of the longest record. */
export const UNBOUNDED_WIDTH = 32_760;
export const MOST_UTF8_BYTES = 4;

export function scaleOf(type: Type): number {
  return "scale" in type ? type.scale : 0;
}

/** The digits of a decimal before its point. */
export function wholeDigits(type: Type): number {
  return type.kind === "decimal" ? type.digits - type.scale : 0;
}

export function isUnsigned({ type }: Pick<Expr, "type">): boolean {
  return type.kind === "decimal" && !!type.isUnsigned;
}

/** The type of a computed decimal. A value that needs more digits than it has is invalid. */
export function computedDecimal(whole: number, scale: number, isUnsigned = false): DecimalType {
  return { ...decimalType(Math.max(1, Math.min(whole + scale, MAX_DIGITS)), scale), isUnsigned };
}

/** Whether values of the type are `Exact`, and not always `number`. */
export function isWide(type: Type): boolean {
  return type.kind !== "text" && type.kind !== "float" && asDecimal(type).digits > NARROW_DIGITS;
}

/** The most characters that text can have. */
export function textWidth({ type }: Pick<Expr, "type">): number {
  return type.kind === "text" ? (type.width ?? type.length) : 0;
}

export function pagelessText(width: number): TextType {
  return { ...textIn(UNICODE, width), isPageless: true };
}

export function textIn(page: CodePage, width: number): TextType {
  const characters = Math.min(Math.max(width, 1), MAX_TEXT_LENGTH);
  const common = { kind: "text", page, isHex: false, nulsAreBlanks: false } as const;
  if (page !== UNICODE) return { ...common, length: characters };
  const length = Math.min(MOST_UTF8_BYTES * characters, MAX_TEXT_LENGTH);
  return { ...common, length, width: characters };
}

/** Computed text in the code page of other text. */
export function textLike(type: Type, width: number): TextType {
  return type.kind !== "text" || type.isPageless ? pagelessText(width) : textIn(type.page, width);
}

/** The type that can hold each of some types of one kind. Text must have one code page. */
export function widestType(types: readonly Type[]): Type {
  const [first] = types;
  const most = (measure: (type: Type) => number) =>
    types.reduce((a, b) => Math.max(a, measure(b)), 0);
  if (types.every((type) => type === first) && first.kind !== "text") return first;
  if (types.some(({ kind }) => kind === "float")) return DOUBLE;
  if (first.kind === "text") {
    const isHex = types.every((type) => type.kind === "text" && type.isHex);
    return {
      ...textLike(
        first,
        most((type) => textWidth({ type })),
      ),
      isHex,
    };
  }
  if (first.kind === "decimal") {
    return computedDecimal(
      most(wholeDigits),
      most(scaleOf),
      types.every((type) => isUnsigned({ type })),
    );
  }
  if (first.kind !== "time" && first.kind !== "timestamp") return first;
  const trimsZeros = types.some((type) => "trimsZeros" in type && type.trimsZeros);
  return { kind: first.kind, scale: most(scaleOf), trimsZeros };
}
