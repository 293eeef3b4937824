import * as messages from "../../diagnostics/messages/check.ts";
import type { Span } from "../../diagnostics/diagnostic.ts";
import { apply, compared, FUNCTIONS, isCall } from "../../functions/table.ts";
import type { Comparison, Expr } from "../../ir/expr.ts";
import { isNumber } from "../../ir/types.ts";
import { argsOf } from "../../ir/walk.ts";
import {
  type Expression,
  type FieldReference,
  isLiteral,
  type LiteralSyntax,
  type Operation,
} from "../../syntax/tree.ts";
import { UNICODE } from "../../text/code-page.ts";
import { fitsOnlyInside, loosely } from "../names/match-name.ts";
import { describeOperand, fieldOf, mayHoldDates, type Operand } from "../names/operand.ts";
import { Scope } from "../names/scope.ts";
import type { Side } from "../names/side.ts";
import { type Argument, argumentsOf, type Clause } from "./clause.ts";
import { inOnePage, withPage } from "./code-pages.ts";
import { convertLiteral, facing } from "./convert-literal.ts";
import { isUntyped } from "./literal.ts";
import { fitsField } from "./name.ts";
import { asMoment, familyOf, unify } from "./unify.ts";

export function checkComparison(
  operator: Comparison,
  { operands, span }: Operation,
  clause: Clause,
): Expr | undefined {
  const [left, right] = operands;
  const isBackwards = isLiteral(left) && !isLiteral(right);
  if (isBackwards) {
    const subject = clause.value(right);
    return compareWith(
      subject && { ...subject, span: right.span },
      FUNCTIONS[operator].mirrored ?? operator,
      left,
      span,
      clause,
    );
  }
  const [first, second] = operator === "=" ? pairedClauses(left, right, clause) : [clause, clause];
  const test = compareWith(argumentsOf([left], first)?.[0], operator, right, span, second);
  const isWithNull = test && argsOf(test).some((arg) => isCall(arg, "NULL"));
  if (isWithNull && (operator === "=" || operator === "<>"))
    clause.scope.report(messages.comparedWithNull(operator), span);
  return test;
}

/** Compares a value that has been checked with one that has not. */
export function compareWith(
  subject: Argument | undefined,
  operator: Comparison,
  syntax: Expression,
  span: Span,
  clause: Clause,
): Expr | undefined {
  const { scope } = clause;
  if (subject && isLiteral(syntax) && typesLiteral(subject, syntax)) {
    const value = convertLiteral(syntax, subject, scope);
    return value && apply(operator, [facing(subject, [value]), value]);
  }
  const other = argumentsOf([syntax], clause)?.[0];
  const pair = subject && other && comparable(subject, other, span, scope);
  if (!pair) return undefined;
  const [a, b] = pair;
  return isInLaterPage(subject, other)
    ? compared(b, FUNCTIONS[operator].mirrored ?? operator, a)
    : compared(a, operator, b);
}

/** Whether a literal takes its type from what it is compared with. */
export function typesLiteral({ kind, type, value }: Operand, literal: LiteralSyntax): boolean {
  if (type.kind === "text")
    return kind !== "computed" ? type.page !== UNICODE : literal.kind === "bytes" && type.isHex;
  return (isNumber(type) || type.kind === "date") && !isUntyped(value);
}

/** Gives two values in forms that can be compared. */
export function comparable(
  first: Argument,
  second: Argument,
  span: Span,
  scope: Scope,
): Expr[] | undefined {
  const a = asMoment(first, second.type.kind, scope);
  const b = asMoment(second, first.type.kind, scope);
  if (!a || !b) return undefined;
  if (isUntyped(a.value) || isUntyped(b.value)) return unify([a, b], "a comparison", scope);
  if (familyOf(a.type) !== familyOf(b.type) && ![a, b].every(mayHoldDates)) {
    return scope.report(messages.mismatch(describeOperand(a), describeOperand(b)), span, a, b);
  }
  scope.noteCompared(a, a.span);
  scope.noteCompared(b, b.span);
  if (a.type.kind === "text")
    return areFields(a, b) ? [a.value, b.value] : inOnePage(paged([a, b], scope), true);
  if ([a, b].some(({ type }) => type.kind === "timestamp") && a.type.kind !== b.type.kind)
    return unify([a, b], "a comparison", scope);
  return [facing(a, [b.value]), facing(b, [a.value])];
}

/** Text that has no field in it is still ordered as the first source's. */
function paged(operands: readonly Operand[], scope: Scope): Expr[] {
  const hasPage = operands.some(({ type }) => type.kind === "text" && !type.isPageless);
  return operands.map((operand) => (hasPage ? operand : withPage(operand, scope)).value);
}

/** Two fields are compared in the code page of one of them, and need not be converted. */
function areFields(a: Operand, b: Operand): boolean {
  return [a, b].every(
    (one) => fieldOf(one) && one.type.kind === "text" && one.type.page !== UNICODE,
  );
}

/** Text of two sources is compared in the first source's code page, so that one must be on the left. */
function isInLaterPage(a: Operand, b: Operand): boolean {
  if (a.kind !== "field" || b.kind !== "field" || a.type.kind !== "text") return false;
  return a.page !== b.page && a.side.index > b.side.index;
}

/** IBM's rule for ON: the left of an `=` is a field of the sources before, and the right one of the new. */
function pairedClauses(left: Expression, right: Expression, clause: Clause): Clause[] {
  const { pairing, scope } = clause;
  if (!pairing || left.kind !== "field" || right.kind !== "field") return [clause, clause];
  const names = [left, right];
  if (names.some((name, at) => fitsOnlyInside(loosely(name), pairing[at]))) return [clause, clause];
  const fits = (name: FieldReference, sides: readonly Side[]) =>
    fitsField(name, { scope: new Scope({ ...scope.setting, outer: undefined }, sides) });
  const isAliased = (name: FieldReference, sides: readonly Side[]) =>
    scope.sides.some(({ alias }) => alias && alias === name.qualifiers[0]) &&
    !fits(
      name,
      sides.map((side) => ({ ...side, alias: undefined, prefix: [] })),
    );
  const aliased = names.find((name, at) => isAliased(name, pairing[at]));
  if (aliased) scope.noteBeyondClassic("an alias in ON", aliased.span);
  const stray = names.find(
    (name, at) => !fits(name, pairing[at]) && (name.orElse || fitsField(name, clause)),
  );
  if (stray)
    scope.noteBeyondClassic("a name on the other source's side of the = in ON", stray.span);
  return stray ? [clause, clause] : pairing.map((sides) => clause.with({ sides }));
}
