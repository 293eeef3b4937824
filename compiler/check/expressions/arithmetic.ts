import * as messages from "../../diagnostics/messages/check.ts";
import { absolute } from "../../../runtime/values/numbers/arithmetic.ts";
import type { Span } from "../../diagnostics/diagnostic.ts";
import { numberLiteral, unscaledOf } from "../../functions/literals.ts";
import { depthOf } from "../../functions/rewriting.ts";
import { apply, isCall } from "../../functions/table.ts";
import { scaleOf } from "../../functions/typing.ts";
import type { Expr } from "../../ir/expr.ts";
import { isNumber } from "../../ir/types.ts";
import { MAX_DIGITS } from "../../layouts/limits.ts";
import type { Chain, IntervalSyntax, Operation } from "../../syntax/tree.ts";
import { computed, describeOperand, mayHoldDates } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import { asParameter, asText } from "./arguments.ts";
import { type Argument, argumentsOf, type Clause, textAt } from "./clause.ts";
import { inOnePage } from "./code-pages.ts";
import { isUntyped } from "./literal.ts";
import { familyOf, isMoment, unify } from "./unify.ts";

type Step = Chain["rest"][number];

/** A longer sum of exact numbers is added in halves, so that it does not nest as deep. */
const MOST_IN_ORDER = 32;

export function checkSign({ operator, operands }: Operation, clause: Clause): Expr | undefined {
  const operand = argumentsOf(operands, clause)?.[0];
  const value = operand && asParameter("number", operand, operator, clause.scope);
  return value && operator === "-" ? apply("NEGATE", [value]) : value;
}

export function checkChain({ first, rest, span }: Chain, clause: Clause): Expr | undefined {
  const { scope } = clause;
  // An interval may come before its date.
  if (
    first.kind === "interval" &&
    rest[0].operator === "+" &&
    rest[0].operand.kind !== "interval"
  ) {
    return checkChain(
      {
        kind: "chain",
        first: rest[0].operand,
        rest: rest.with(0, { operator: "+", operand: first }),
        span,
      },
      clause,
    );
  }
  const syntaxes = rest.map(({ operator, operand }) =>
    operand.kind === "interval" && operator !== "||" ? operand.count : operand,
  );
  const operands = argumentsOf([first, ...syntaxes], clause);
  if (!operands) return undefined;
  if (rest[0].operator === "||")
    return apply("||", inOnePage(operands.map(({ value }) => asText(value))));
  const isExactSum = rest.every(
    ({ operator, operand }) => "+-".includes(operator) && operand.kind !== "interval",
  );
  if (
    rest.length > MOST_IN_ORDER &&
    isExactSum &&
    operands.every(({ type }) => type.kind === "decimal")
  ) {
    return sumOf(
      operands.map(({ value }, at) => ({ value, isAdded: rest[at - 1]?.operator !== "-" })),
    );
  }
  let left = operands[0];
  for (const [at, step] of rest.entries()) {
    const upTo = { ...span, end: step.operand.span.end };
    const value = checkStep(left, step, operands[at + 1], upTo, scope);
    if (!value) return undefined;
    if (scaleOf(value.type) > MAX_DIGITS)
      return scope.report(messages.tooManyDecimals(MAX_DIGITS), upTo);
    // The depth is noted at each step, so that finding it never recurses far.
    depthOf(value);
    left = { ...computed(value, textAt(upTo)), span: upTo };
  }
  return left.value;
}

/** The sum of some terms, or its negative if the first is not added. */
function sumOf(terms: readonly { value: Expr; isAdded: boolean }[]): Expr {
  if (terms.length === 1) return terms[0].value;
  const half = terms.length >> 1;
  const operator = terms[0].isAdded === terms[half].isAdded ? "+" : "-";
  return apply(operator, [sumOf(terms.slice(0, half)), sumOf(terms.slice(half))]);
}

function checkStep(
  a: Argument,
  { operator, operand }: Step,
  b: Argument,
  span: Span,
  scope: Scope,
): Expr | undefined {
  const isAdditive = operator === "+" || operator === "-";
  const shift = (moment: Expr, count: Argument, unit: IntervalSyntax["unit"]) => {
    let steps = asParameter("integer", count, operator, scope);
    if (steps && unit === "YEAR") steps = apply("*", [steps, numberLiteral(12n)]);
    if (steps && operator === "-") steps = apply("NEGATE", [steps]);
    return steps && shifted(moment, steps, unit);
  };
  if (operand.kind === "interval") {
    if (!isAdditive) return scope.report(messages.strayInterval(), operand.span);
    const moment = asParameter("day", a, "INTERVAL", scope);
    return moment && shift(moment, b, operand.unit);
  }
  const [x, y] = [a.type.kind, b.type.kind];
  if (isNumber(a.type) && isNumber(b.type)) return apply(operator, [a.value, b.value]);
  if (isAdditive && x === "date" && isNumber(b.type)) return shift(a.value, b, "DAY");
  if (operator === "+" && y === "date" && isNumber(a.type)) return shift(b.value, a, "DAY");
  if (operator === "+" && x === "date" && y === "time")
    return apply("TO_TIMESTAMP", [a.value, b.value]);
  const isLiteralText = ({ type, value }: Argument) =>
    type.kind === "text" && value.kind === "literal";
  const areAlike =
    familyOf(a.type) === familyOf(b.type) ||
    [a, b].some((one) => isLiteralText(one) || isUntyped(one.value));
  if (operator === "-" && (isMoment(x) || isMoment(y)) && areAlike) {
    const pair = unify([a, b], operator, scope);
    return pair && apply(pair[0].type.kind === "date" ? "DAYS_BETWEEN" : "SECONDS_BETWEEN", pair);
  }
  const remedies = [
    [x, y].includes("text") && "text",
    isAdditive && x === "timestamp" && isNumber(b.type) && "interval",
    x === "decimal" && [a, b].some(mayHoldDates) && "date",
  ] as const;
  const hint = remedies.find((one) => one !== false);
  return scope.report(
    messages.badOperands(operator, describeOperand(a), describeOperand(b), hint),
    span,
    a,
    b,
  );
}

function shifted(moment: Expr, count: Expr, unit: IntervalSyntax["unit"]): Expr {
  if (unit !== "DAY") return apply("ADD_MONTHS", [moment, count]);
  const isFixed = isCall(moment, "TODAY") && count.kind === "literal";
  const days = isFixed ? apply("+", [moment.args[0], count]) : undefined;
  // Within this many days of now, a date cannot leave the calendar.
  return days && absolute(unscaledOf(days)) < 100_000
    ? apply("TODAY", [days])
    : apply("ADD_DAYS", [moment, count]);
}
