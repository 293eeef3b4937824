import { type Exact, exact } from "../../runtime/values/numbers/exact.ts";
import type { Expr, Literal } from "../ir/expr.ts";
import { BOOLEAN, decimalType, type TextType, type Type } from "../ir/types.ts";
import { widthOf } from "../ir/widths.ts";
import { UNICODE } from "../text/code-page.ts";
import { textOf } from "../text/spelling.ts";
import { pagelessText } from "./typing.ts";

export function textLiteral(value: Uint8Array, type: TextType): Literal {
  const width = type.page === UNICODE ? widthOf(textOf(value, UNICODE)) : undefined;
  return {
    kind: "literal",
    type: { ...type, length: value.length, width },
    nullable: false,
    value,
  };
}

/** Text as the query has it, until it meets a field that gives it a code page. */
export function pagelessLiteral(text: string): Literal {
  return textLiteral(Buffer.from(text), pagelessText(widthOf(text)));
}

/** A value in the form that its type has when the job runs. */
export function scalarLiteral(value: Exact, type: Type): Literal {
  return { kind: "literal", type, nullable: false, value: BigInt(value) };
}

export function booleanLiteral(value: boolean): Literal {
  return scalarLiteral(Number(value), BOOLEAN);
}

/** The value of a literal that is not text, as a job would have it. */
export function exactOf(expr: Expr | undefined): Exact | undefined {
  return expr?.kind === "literal" && typeof expr.value === "bigint" ? exact(expr.value) : undefined;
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
