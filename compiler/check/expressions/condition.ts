import * as messages from "../../diagnostics/messages/check.ts";
import { maskProblem } from "../../../runtime/values/text/acs-mask.ts";
import type { Span } from "../../diagnostics/diagnostic.ts";
import { disjunction } from "../../functions/conditions.ts";
import { textLiteral } from "../../functions/literals.ts";
import { keyOf } from "../../functions/rewriting.ts";
import { apply, nullOf } from "../../functions/table.ts";
import type { Expr, Predicate } from "../../ir/expr.ts";
import { BOOLEAN, type TextType } from "../../ir/types.ts";
import { argsOf } from "../../ir/walk.ts";
import { factsOf } from "../../layouts/storage-facts.ts";
import { type Expression, isLiteral, type Operation } from "../../syntax/tree.ts";
import { describeOperand, type Operand } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import { allValid, applyIfValid, type Argument, argumentsOf, type Clause } from "./clause.ts";
import { inOnePage, withPage } from "./code-pages.ts";
import { checkComparison, compareWith, typesLiteral } from "./comparison.ts";
import { convertLiteral, facing } from "./convert-literal.ts";
import { isUntyped } from "./literal.ts";
import { checkAcsMask, checkLikePattern } from "./patterns.ts";

/** Checks an operator that gives a condition. The parser has made sure of how many operands it has. */
export function checkTest(syntax: Operation, clause: Clause): Expr | undefined {
  const { operator, operands, span } = syntax;
  const { scope } = clause;
  switch (operator) {
    case "AND":
    case "OR":
    case "NOT":
      return applyIfValid(
        operator,
        operands.map((term) => clause.condition(term)),
      );
    case "=":
    case "<>":
    case "<":
    case "<=":
    case ">":
    case ">=":
      return checkComparison(operator, syntax, clause);
  }
  const [first, ...others] = operands;
  const subject = argumentsOf([first], clause)?.[0];
  if (!subject) return undefined;
  switch (operator) {
    case "IS NULL":
      return checkNullTest(subject, span, scope);
    case "IS NUMERIC":
      return checkNumericTest(subject, span, scope);
    case "BETWEEN":
      return applyIfValid(
        "AND",
        others.map((bound, at) => compareWith(subject, at ? "<=" : ">=", bound, span, clause)),
      );
    case "IN":
      return checkList(subject, others, span, clause);
  }
  if (isUntyped(subject.value)) return nullOf(BOOLEAN);
  const { type } = subject;
  if (type.kind !== "text")
    return scope.report(messages.needsText(operator, describeOperand(subject)), span, subject);
  if (operator === "LIKE" || operator === "ACSLIKE")
    return checkMatch(operator, subject, others[0], clause);
  return applyIfValid(operator as Predicate, [
    withPage(subject, scope).value,
    checkBitMask(others[0], type, scope),
  ]);
}

function checkList(
  subject: Argument,
  list: readonly Expression[],
  span: Span,
  clause: Clause,
): Expr | undefined {
  if (list.every(isLiteral) && list.every((literal) => typesLiteral(subject, literal))) {
    const values = list.map((literal) => convertLiteral(literal, subject, clause.scope));
    return applyIfValid("IN", [facing(subject, values), ...values]);
  }
  const tests = allValid(list.map((one) => compareWith(subject, "=", one, span, clause)));
  if (!tests) return undefined;
  const pairs = tests.map(argsOf);
  const isList = pairs.every(([a, b]) => b.kind === "literal" && keyOf(a) === keyOf(pairs[0][0]));
  return isList
    ? apply("IN", [pairs[0][0], ...pairs.map(([, value]) => value)])
    : disjunction(tests);
}

function checkMatch(
  operator: "LIKE" | "ACSLIKE",
  subject: Argument,
  syntax: Expression,
  clause: Clause,
): Expr | undefined {
  const { scope } = clause;
  const type = subject.type as TextType;
  scope.noteCompared(subject, subject.span);
  if (syntax.kind === "text" && typesLiteral(subject, syntax)) {
    const check = operator === "LIKE" ? checkLikePattern : checkAcsMask;
    return applyIfValid(operator, [
      subject.value,
      check(syntax, { operand: subject, type }, scope),
    ]);
  }
  const pattern = clause.value(syntax);
  if (!pattern || isUntyped(pattern.value)) return pattern && nullOf(BOOLEAN);
  if (pattern.type.kind !== "text")
    return scope.report(
      messages.needsText(operator, describeOperand(pattern)),
      syntax.span,
      pattern,
    );
  const problem =
    operator === "ACSLIKE" && syntax.kind === "text" && maskProblem(syntax.text.trimEnd());
  if (problem) return scope.report(messages[problem](), syntax.span);
  return apply(operator, inOnePage([subject.value, pattern.value], true));
}

function checkBitMask(mask: Expression, type: TextType, scope: Scope): Expr | undefined {
  if (mask.kind === "bytes" && mask.bytes.length === 1)
    return textLiteral(mask.bytes, { ...type, isHex: true });
  const bits = mask.kind === "bytes" ? /^X'([01]{8})'$/.exec(mask.written)?.[1] : undefined;
  return scope.report(messages.badBitMask(bits), mask.span);
}

function checkNullTest(operand: Operand, span: Span, scope: Scope): Expr | undefined {
  if (!operand.value.nullable) {
    const message = messages.neverNull(describeOperand(operand), operand.type.kind);
    scope.state.classicFaults.push(() => scope.report(message, span, operand));
  } else if (!scope.sides.some(({ isOptional }) => isOptional)) {
    scope.noteExtension("IS NULL without an outer join", span);
  }
  return apply("IS NULL", [operand.value]);
}

function checkNumericTest(operand: Operand, span: Span, scope: Scope): Expr | undefined {
  const { value, type } = operand;
  // Computed text has no padding of its own, whatever its column has.
  if (type.kind === "text")
    return apply("IS NUMERIC", [
      operand.kind === "computed" ? apply("CONVERT", [value], type) : value,
    ]);
  // A computed number has no bytes that could be wrong.
  if (operand.kind !== "field") return apply("NOT", [apply("IS NULL", [value])]);
  const { storage } = operand.element.field;
  const { form, hasInvalidBytes } = factsOf(storage);
  if (form === "characters" || hasInvalidBytes) return apply("IS NUMERIC", [value]);
  const what = storage.kind === "float" ? "floating point" : "binary";
  return scope.report(messages.alwaysNumeric(operand.name, what), span, operand);
}
