import * as messages from "../../diagnostics/messages/check.ts";
import type { Span } from "../../diagnostics/diagnostic.ts";
import { textLiteral } from "../../functions/literals.ts";
import { apply, FUNCTIONS } from "../../functions/table.ts";
import type { Comparison, Expr, FunctionName } from "../../ir/expr.ts";
import type { TextType } from "../../ir/types.ts";
import { factsOf } from "../../layouts/storage-facts.ts";
import {
  isItem,
  type Expression,
  type FieldReference,
  type Item,
  type LiteralSyntax,
  type Operation,
  type TextLiteral,
} from "../../syntax/tree.ts";
import { areComparable, describeOperand, type Operand } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import type { Clause } from "./clause.ts";
import { convertLiteral, facing } from "./convert-literal.ts";
import { lowerNamedCondition } from "./named-condition.ts";
import { checkAcsMask, checkLikePattern } from "./patterns.ts";

/** Checks the condition of WHERE, ON or HAVING. It gives nothing if it has reported an error. */
export function checkCondition(syntax: Expression, clause: Clause, scope: Scope): Expr | undefined {
  if (syntax.kind !== "operation") throw new Error("the parser gave a value for a condition");
  const { operator, operands, span } = syntax;
  // The parser has made sure of each operator's operands.
  const item = operands[0] as Item;
  const literals = operands.slice(1) as LiteralSyntax[];
  switch (operator) {
    case "AND":
    case "OR":
    case "NOT":
      return applyIfValid(
        operator,
        operands.map((term) => checkCondition(term, clause, scope)),
      );
    case "NAME":
      return lowerNamedCondition(item as FieldReference, clause, scope);
    case "=":
    case "<>":
    case "<":
    case "<=":
    case ">":
    case ">=":
      return checkComparison(operator, syntax, clause, scope);
  }
  const operand = clause.resolve(item, 0);
  if (!operand) return undefined;
  if (operator === "IS NULL") return checkNullTest(operand, span, scope);
  if (operator === "IS NUMERIC") return checkNumericTest(operand, span, scope);
  if (operator === "IN") {
    const values = literals.map((value) => convertLiteral(value, operand, scope));
    return applyIfValid("IN", [facing(operand, values), ...values]);
  }
  const { type, column } = operand;
  if (type.kind !== "text") {
    return scope.report(messages.needsText(operator, describeOperand(operand)), span, operand);
  }
  if (operator !== "LIKE" && operator !== "ACSLIKE") {
    return applyIfValid(operator, [column, checkBitMask(literals[0], type, scope)]);
  }
  scope.noteCompared(operand, item.span);
  const check = operator === "LIKE" ? checkLikePattern : checkAcsMask;
  return applyIfValid(operator, [
    column,
    check(literals[0] as TextLiteral, { operand, type }, scope),
  ]);
}

function applyIfValid(name: FunctionName, args: readonly (Expr | undefined)[]): Expr | undefined {
  return args.every((arg) => arg !== undefined) ? apply(name, args) : undefined;
}

function checkComparison(
  operator: Comparison,
  syntax: Operation,
  clause: Clause,
  scope: Scope,
): Expr | undefined {
  const [left, right] = syntax.operands;
  const mirrored = FUNCTIONS[operator].mirrored ?? operator;
  if (!isItem(left)) {
    return checkComparison(mirrored, { ...syntax, operands: [right, left] }, clause, scope);
  }
  const a = clause.resolve(left, 0);
  if (!isItem(right)) {
    const value = a && convertLiteral(right as LiteralSyntax, a, scope);
    return value && apply(operator, [facing(a, [value]), value]);
  }
  const b = clause.resolve(right, 1);
  if (!a || !b) return undefined;
  if (!areComparable(a, b)) {
    return scope.report(
      messages.mismatch(describeOperand(a), describeOperand(b)),
      syntax.span,
      a,
      b,
    );
  }
  scope.noteCompared(a, left.span);
  scope.noteCompared(b, right.span);
  const args = [facing(a, [b.column]), facing(b, [a.column])];
  return isInLaterPage(a, b) ? apply(mirrored, args.toReversed()) : apply(operator, args);
}

/** Text of two sources is compared in the first source's code page, so that one must be on the left. */
function isInLaterPage(a: Operand, b: Operand): boolean {
  if (a.kind !== "field" || b.kind !== "field" || a.type.kind !== "text") return false;
  return a.page !== b.page && a.side > b.side;
}

function checkBitMask(mask: LiteralSyntax, type: TextType, scope: Scope): Expr | undefined {
  if (mask.kind === "bytes" && mask.bytes.length === 1) {
    return textLiteral(mask.bytes, { ...type, isHex: true });
  }
  const bits = mask.kind === "bytes" ? /^X'([01]{8})'$/.exec(mask.written)?.[1] : undefined;
  return scope.report(messages.badBitMask(bits), mask.span);
}

function checkNullTest(operand: Operand, span: Span, scope: Scope): Expr | undefined {
  if (!operand.column.nullable) {
    const message = messages.neverNull(describeOperand(operand), operand.type.kind);
    return scope.report(message, span, operand);
  }
  if (!scope.sides.some(({ isOptional }) => isOptional)) {
    scope.noteExtension("IS NULL without an outer join", span);
  }
  return apply("IS NULL", [operand.column]);
}

function checkNumericTest(operand: Operand, span: Span, scope: Scope): Expr | undefined {
  const test = apply("IS NUMERIC", [operand.column]);
  if (operand.type.kind === "text") return test;
  // A computed number has no bytes that could be wrong.
  if (operand.kind === "aggregate") return apply("NOT", [apply("IS NULL", [operand.column])]);
  const { storage } = operand.element.field;
  const { form, hasInvalidBytes } = factsOf(storage);
  if (form === "characters" || hasInvalidBytes) return test;
  const what = storage.kind === "float" ? "floating point" : "binary";
  return scope.report(messages.alwaysNumeric(operand.name, what), span, operand);
}
