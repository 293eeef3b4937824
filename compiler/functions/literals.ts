import type { Expr, Literal } from "../ir/expr.ts";
import { decimalType, type TextType } from "../ir/types.ts";
import { textOf } from "../text/spelling.ts";

export function textLiteral(value: Uint8Array, type: TextType): Literal {
  return { kind: "literal", type: { ...type, length: value.length }, nullable: false, value };
}

/** The number `unscaled` times 10^-scale. */
export function numberLiteral(unscaled: bigint, scale = 0): Literal {
  const value = scale < 0 ? unscaled * 10n ** BigInt(-scale) : unscaled;
  const type = decimalType(String(value < 0n ? -value : value).length, Math.max(scale, 0));
  return { kind: "literal", type, nullable: false, value };
}

/** `date` is yyyyddd, or 0 for "no date". */
export function dateLiteral(date: number): Literal {
  return { kind: "literal", type: { kind: "date" }, nullable: false, value: BigInt(date) };
}

export function bytesOf(literal: Expr): Uint8Array {
  if (literal.kind === "literal" && typeof literal.value !== "bigint") return literal.value;
  throw new Error("a text literal was expected");
}

export function unscaledOf(literal: Expr): bigint {
  if (literal.kind === "literal" && typeof literal.value === "bigint") return literal.value;
  throw new Error("a number was expected");
}

export function textOfLiteral(literal: Expr): string {
  return literal.type.kind === "text" ? textOf(bytesOf(literal), literal.type.page) : "";
}

/** A LIKE pattern, split at each `%`. `A%` has two parts, and the second is empty. */
export function likeParts(pattern: Expr): Uint8Array[] {
  const bytes = bytesOf(pattern);
  const wildcard = pattern.type.kind === "text" ? pattern.type.page.byteOf("%") : undefined;
  const ends = [...bytes.keys()].filter((at) => bytes[at] === wildcard);
  return [...ends, bytes.length].map((end, index) =>
    bytes.subarray((ends[index - 1] ?? -1) + 1, end),
  );
}
