import type { Span } from "../diagnostics/diagnostic.ts";
import * as messages from "../diagnostics/messages/check.ts";
import type { Condition, Literal } from "../ir/condition.ts";
import type { FieldOperand } from "../ir/operand.ts";
import type { Element, LayoutValue, ValueRange } from "../layouts/layout.ts";
import type { FieldReference } from "../syntax/tree.ts";
import type { Subjects } from "./check-condition.ts";
import { convertLayoutValue } from "./convert-layout-value.ts";
import { matchConditions, matchFields } from "./match-name.ts";
import { onlyMatch, resolveElement } from "./resolve-field.ts";
import type { Scope } from "./scope.ts";
import { asBytes, withoutDate } from "./view-element.ts";

/** Rewrites a level-88 name or a flag's name as the ordinary condition that it stands for. */
export function lowerNamedCondition(
  reference: FieldReference,
  { admit }: Subjects,
  scope: Scope,
): Condition | undefined {
  const { span } = reference;
  const matches = matchConditions(reference, scope.sides);
  if (matches.length === 0 && matchFields(reference, scope.sides).length > 0) {
    return scope.report(messages.fieldAsCondition(reference.written), span);
  }
  const match = onlyMatch(reference, matches, scope);
  const element =
    match && resolveElement({ ...match, target: match.target.field }, reference, scope);
  if (!element) return undefined;
  scope.noteExtension("a level-88 or flag name as a condition", span);

  if (!admit(scope.fieldOperand(match.side, element), span)) return undefined;

  const operandOf = (view: Element) => {
    const operand = scope.fieldOperand(match.side, view);
    scope.noteRead(operand, span);
    return operand;
  };
  const { test } = match.target;
  if (test.kind === "unplaced") {
    return scope.report(messages.unplacedBit(reference.written, element.name), span);
  }
  if (test.kind === "bits") {
    return { kind: "bits", operand: operandOf(asBytes(element)), test: "ON", mask: test.mask };
  }
  if (test.mayBeMask) scope.report(messages.codeNotMask(reference.written, element.name), span);
  // On a number, SPACES or HIGH-VALUES tests its bytes, and must do so before they are decoded.
  const views = [...new Set([asBytes(element), withoutDate(element)])];
  const viewOf = ({ from, thru = from }: ValueRange) =>
    isNumeric(from) && isNumeric(thru) ? withoutDate(element) : asBytes(element);
  const terms = views.flatMap((view) => {
    const ranges = test.ranges.filter((range) => viewOf(range) === view);
    return ranges.length === 0 ? [] : lowerRanges(ranges, operandOf(view), span, scope);
  });
  if (!terms.every((term) => term !== undefined)) return undefined;
  return terms.length === 1 ? terms[0] : { kind: "or", terms };
}

function isNumeric({ kind }: LayoutValue): boolean {
  return kind === "number" || kind === "zero";
}

function lowerRanges(
  ranges: readonly ValueRange[],
  operand: FieldOperand,
  span: Span,
  scope: Scope,
): Condition[] | undefined {
  const values: Literal[] = [];
  const terms: Condition[] = [];
  for (const { from, thru } of ranges) {
    const low = convertLayoutValue(from, operand, span, scope);
    const high = thru && low && convertLayoutValue(thru, operand, span, scope);
    if (!low || (thru && !high)) return undefined;
    if (high) terms.push(between(operand, low, high));
    else values.push(low);
  }
  if (values.length > 1) return [{ kind: "in", operand, values }, ...terms];
  return [...values.map((other) => compare(operand, "=", other)), ...terms];
}

function between(operand: FieldOperand, low: Literal, high: Literal): Condition {
  return { kind: "and", terms: [compare(operand, ">=", low), compare(operand, "<=", high)] };
}

function compare(operand: FieldOperand, comparison: "=" | ">=" | "<=", other: Literal): Condition {
  return { kind: "compare", operand, comparison, other };
}
