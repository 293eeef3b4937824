import type { Span } from "../../diagnostics/diagnostic.ts";
import { numberLiteral } from "../../functions/literals.ts";
import type { Literal } from "../../ir/expr.ts";
import type { LayoutValue } from "../../layouts/layout.ts";
import type { FieldOperand } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import { encodeText, fitLiteral } from "./encode-text.ts";

/** One of a level-88's values, by COBOL's rules: padded with blanks, or repeated to fill. */
export function convertLayoutValue(
  value: LayoutValue,
  operand: FieldOperand,
  span: Span,
  scope: Scope,
): Literal | undefined {
  const { type } = operand;
  if (type.kind !== "text") {
    return value.kind === "number" ? numberLiteral(value.unscaled, value.scale) : numberLiteral(0n);
  }
  const content = contentOf(value, type.length);
  const isText = typeof content === "string";
  if (isText) scope.noteCompared(operand, span);
  const once = isText ? encodeText(content, type.page, span, scope) : content;
  if (!once) return undefined;

  const fills = once.length > 0 && ["zero", "all", "fill"].includes(value.kind);
  const bytes = fills ? Buffer.alloc(type.length, once) : once;

  const fit = { padding: type.page.blank, span };
  return fitLiteral(bytes, fit, { operand, type }, scope);
}

function contentOf(value: LayoutValue, length: number): string | Uint8Array {
  switch (value.kind) {
    case "text":
    case "all":
      return value.text;
    case "bytes":
      return value.bytes;
    case "fill":
      return Uint8Array.of(value.byte);
    case "zero":
      return "0";
    case "number":
      // As in VALUE 01 under PIC XX.
      return String(value.unscaled).padStart(length, "0");
  }
}
