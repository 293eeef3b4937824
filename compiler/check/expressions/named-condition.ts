import type { Span } from "../../diagnostics/diagnostic.ts";
import { disjunction } from "../../functions/conditions.ts";
import { textLiteral } from "../../functions/literals.ts";
import { apply } from "../../functions/table.ts";
import type { Expr, Literal } from "../../ir/expr.ts";

import type { Element } from "../../layouts/element-types.ts";
import type { LayoutValue, ValueRange } from "../../layouts/layout.ts";
import type { FieldReference } from "../../syntax/tree.ts";
import { matchConditions } from "../names/match-name.ts";
import type { FieldOperand } from "../names/operand.ts";
import { checkSubscripts, elementIn, onlyMatch } from "../names/resolve-field.ts";
import type { Scope } from "../names/scope.ts";
import { recordOf, type Side } from "../names/side.ts";
import { asBytes, withoutDate } from "../names/view-element.ts";
import { convertLayoutValue } from "./convert-layout-value.ts";
import * as messages from "../../diagnostics/messages/check.ts";

/** Rewrites a level-88 name or a flag's name as the ordinary condition that it stands for. */
export function lowerNamedCondition(
  reference: FieldReference,
  scope: Scope,
  sides: readonly Side[],
): Expr | undefined {
  const { span } = reference;
  const match = onlyMatch(reference, matchConditions(reference, sides), scope, sides);
  if (!match || match.side.kind === "derived") return undefined;
  const { side, target } = match;
  if (!checkSubscripts({ ...match, target: target.field }, reference, scope)) return undefined;
  const element = elementIn(side, target.field, match);
  scope.noteExtension("a level-88 or flag name as a condition", span);

  const operandOf = (view: Element) => {
    const operand = scope.fieldOperand(recordOf(side), view);
    scope.noteRead(operand, span);
    return operand;
  };
  const { test } = match.target;
  if (test.kind === "unplaced") {
    return scope.report(messages.unplacedBit(reference.written, element.name), span);
  }
  if (test.kind === "bits") {
    const { value: column, page } = operandOf(asBytes(element));
    const type = { kind: "text", length: 1, page, isHex: true, nulsAreBlanks: false } as const;
    return apply("ON", [column, textLiteral(Uint8Array.of(test.mask), type)]);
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
  return disjunction(terms);
}

function isNumeric({ kind }: LayoutValue): boolean {
  return kind === "number" || kind === "zero";
}

function lowerRanges(
  ranges: readonly ValueRange[],
  operand: FieldOperand,
  span: Span,
  scope: Scope,
): Expr[] | undefined {
  const { value: column } = operand;
  const values: Literal[] = [];
  const terms: Expr[] = [];
  for (const { from, thru } of ranges) {
    const low = convertLayoutValue(from, operand, span, scope);
    const high = thru && low && convertLayoutValue(thru, operand, span, scope);
    if (!low || (thru && !high)) return undefined;
    if (high) terms.push(apply("AND", [apply(">=", [column, low]), apply("<=", [column, high])]));
    else values.push(low);
  }
  if (values.length === 0) return terms;
  return [apply(values.length > 1 ? "IN" : "=", [column, ...values]), ...terms];
}
