import type { Span } from "../diagnostics/diagnostic.ts";
import * as messages from "../diagnostics/messages/check.ts";
import type { Condition } from "../ir/condition.ts";
import { canBeNull } from "../ir/nullability.ts";
import type { Operand } from "../ir/operand.ts";
import type { Item, LiteralSyntax, PredicateSyntax } from "../syntax/tree.ts";
import type { Subjects } from "./check-condition.ts";
import { checkAcsMask, checkLikePattern } from "./check-pattern.ts";
import { convertLiteral } from "./convert-literal.ts";
import { areComparable, describeOperand } from "./operands.ts";
import type { Scope } from "./scope.ts";

type Syntax<Kind> = PredicateSyntax & { readonly kind: Kind };

export function checkPredicate(
  syntax: PredicateSyntax,
  subjects: Subjects,
  scope: Scope,
): Condition | undefined {
  const operand = subjects.resolve(syntax.item);
  if (syntax.kind === "compare") return checkComparison(syntax, operand, subjects, scope);
  if (!operand) return undefined;
  if (syntax.kind === "null") return checkNullTest(operand, syntax.span, scope);
  if (syntax.kind === "numeric") return checkNumericTest(operand, syntax.span, scope);
  if (syntax.kind === "in") {
    const values = syntax.values.map((value) => convertLiteral(value, operand, scope));
    return values.every((value) => value !== undefined)
      ? { kind: "in", operand, values }
      : undefined;
  }

  const { type } = operand;
  if (type.kind !== "text") {
    const test = syntax.kind === "bits" ? syntax.test : syntax.kind.toUpperCase();
    return scope.report(messages.needsText(test, describeOperand(operand)), syntax.span, operand);
  }
  if (syntax.kind === "bits") {
    const mask = checkBitMask(syntax.mask, scope);
    return mask === undefined ? undefined : { kind: "bits", operand, test: syntax.test, mask };
  }
  scope.noteCompared(operand, syntax.item.span);
  const checkPattern = syntax.kind === "like" ? checkLikePattern : checkAcsMask;
  return checkPattern(syntax.pattern, { operand, type }, scope);
}

function checkComparison(
  { comparison, item, other: written, span }: Syntax<"compare">,
  operand: Operand | undefined,
  subjects: Subjects,
  scope: Scope,
): Condition | undefined {
  if (!isItem(written)) {
    const other = operand && convertLiteral(written, operand, scope);
    return other && { kind: "compare", operand, comparison, other };
  }
  const other = subjects.resolve(written);
  if (!operand || !other) return undefined;
  if (!areComparable(operand, other)) {
    const message = messages.mismatch(describeOperand(operand), describeOperand(other));
    return scope.report(message, span, operand, other);
  }
  scope.noteCompared(operand, item.span);
  scope.noteCompared(other, written.span);
  return { kind: "compare", operand, comparison, other };
}

function isItem(syntax: Item | LiteralSyntax): syntax is Item {
  return syntax.kind === "field" || syntax.kind === "aggregate";
}

function checkBitMask(mask: LiteralSyntax, scope: Scope): number | undefined {
  if (mask.kind === "bytes" && mask.bytes.length === 1) return mask.bytes[0];
  const bits = mask.kind === "bytes" ? /^X'([01]{8})'$/.exec(mask.written)?.[1] : undefined;
  return scope.report(messages.badBitMask(bits), mask.span);
}

function checkNullTest(operand: Operand, span: Span, scope: Scope): Condition | undefined {
  if (!canBeNull(operand, scope.sources)) {
    const message = messages.neverNull(describeOperand(operand), operand.type.kind);
    return scope.report(message, span, operand);
  }
  const { join } = scope.sources;
  if (!join || join.kind === "inner") scope.noteExtension("IS NULL without an outer join", span);
  return { kind: "null", operand };
}

function checkNumericTest(operand: Operand, span: Span, scope: Scope): Condition | undefined {
  if (operand.type.kind === "text") return { kind: "numeric", operand };
  // A computed number has no bytes that could be wrong.
  if (operand.kind === "aggregate") return { kind: "not", term: { kind: "null", operand } };
  const { kind } = operand.element.field.storage;
  if (kind !== "binary" && kind !== "float" && kind !== "hex") return { kind: "numeric", operand };
  const storage = kind === "float" ? "floating point" : "binary";
  return scope.report(messages.alwaysNumeric(operand.name, storage), span, operand);
}
