import * as messages from "../../diagnostics/messages/check.ts";
import { numberLiteral } from "../../functions/literals.ts";
import { apply } from "../../functions/table.ts";
import type { Expr, Literal } from "../../ir/expr.ts";
import { isNumber } from "../../ir/types.ts";
import { relativeDays } from "../../syntax/literals.ts";
import type { BytesLiteral, LiteralSyntax, TextLiteral } from "../../syntax/tree.ts";
import { describeOperand, mayHoldDates, type Operand } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import { convertDate } from "./convert-date.ts";
import { encodeText, fitLiteral, type TextSubject } from "./encode-text.ts";

const LITERAL_NAMES = {
  text: "text",
  bytes: "a hex or byte literal",
  number: "a number",
  relative: "a relative date",
};

/** A literal as a value of the operand's type. A key's `prefix` is not padded. */
export function convertLiteral(
  syntax: LiteralSyntax,
  operand: Operand,
  scope: Scope,
  extent: "whole" | "prefix" = "whole",
): Expr | undefined {
  const { type } = operand;
  if (type.kind === "text" && (syntax.kind === "text" || syntax.kind === "bytes")) {
    return convertText(syntax, { operand, type }, scope, extent === "whole");
  }
  const days = daysOf(syntax);
  if (days !== undefined && mayHoldDates(operand))
    return apply("TODAY", [numberLiteral(BigInt(days))]);
  if (type.kind === "date" && (syntax.kind === "text" || syntax.kind === "number")) {
    return convertDate(syntax, operand, scope);
  }
  if (isNumber(type) && syntax.kind === "number")
    return numberLiteral(syntax.unscaled, syntax.scale);
  const hint = hintFor(syntax, operand);
  const message = messages.mismatch(describeOperand(operand), LITERAL_NAMES[syntax.kind], hint);
  return scope.report(message, syntax.span, operand);
}

/** Gives the column to compare with some values. A plain number is read as a date if any is one. */
export function facing({ value, type }: Operand, others: readonly (Expr | undefined)[]): Expr {
  const facesDate = others.some((other) => other?.type.kind === "date");
  return facesDate && type.kind !== "date" ? apply("AS_DATE", [value]) : value;
}

function daysOf(syntax: LiteralSyntax): number | undefined {
  if (syntax.kind === "text") return relativeDays(syntax.text.trim());
  return syntax.kind === "relative" ? syntax.days : undefined;
}

function convertText(
  syntax: TextLiteral | BytesLiteral,
  subject: TextSubject,
  scope: Scope,
  isPadded: boolean,
): Literal | undefined {
  const { span } = syntax;
  if (syntax.kind === "bytes") {
    return fitLiteral(syntax.bytes, { padding: isPadded ? 0 : undefined, span }, subject, scope);
  }
  const { page } = subject.type;
  scope.noteCompared(subject.operand, span);
  const bytes = encodeText(syntax.text, page, span, scope);
  const fit = { padding: isPadded ? page.blank : undefined, span };
  return bytes && fitLiteral(bytes, fit, subject, scope);
}

function hintFor(syntax: LiteralSyntax, operand: Operand): string | undefined {
  const { type } = operand;
  const isDate = syntax.kind === "text" && /^\d{4}-\d\d-\d\d$/.test(syntax.text);
  if (isDate || daysOf(syntax) !== undefined) return messages.DECLARE_DATE_HINT;
  if (syntax.kind === "text") return "write a number without quotes";
  if (type.kind !== "text") return undefined;
  if (!type.isHex) return "put the text in single quotes";
  return "write a hex literal, such as X'0A', or make the field a number in a map: FIELD BINARY";
}
