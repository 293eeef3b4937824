import { hexLiteral } from "../../runtime/wording.ts";
import type { Span } from "../diagnostics/diagnostic.ts";
import type { Literal } from "../ir/condition.ts";
import type { FieldOperand } from "../ir/operand.ts";
import type { LayoutValue } from "../layouts/layout.ts";
import { quoteText } from "../text/spelling.ts";
import { encodeText, fitLiteral } from "./encode-text.ts";
import type { Scope } from "./scope.ts";

/** One of a level-88's values, by COBOL's rules: padded with blanks, or repeated to fill. */
export function convertLayoutValue(
  value: LayoutValue,
  operand: FieldOperand,
  span: Span,
  scope: Scope,
): Literal | undefined {
  const { type } = operand;
  if (type.kind !== "text") {
    return value.kind === "number" ? value : { kind: "number", unscaled: 0n, scale: 0 };
  }
  const content = contentOf(value, type.length);
  const isText = typeof content === "string";
  if (isText) scope.noteCompared(operand, span);
  const once = isText ? encodeText(content, type.page, span, scope) : content;
  if (!once) return undefined;

  const fills = once.length > 0 && ["zero", "all", "fill"].includes(value.kind);
  const bytes = fills ? Buffer.alloc(type.length, once) : once;
  const spelled = isText ? quoteText(content) : hexLiteral(once);
  const written = fills ? `ALL ${spelled}` : spelled;
  const fit = { padding: type.page.blank, span };
  return fitLiteral({ bytes, written }, fit, { operand, type }, scope);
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
