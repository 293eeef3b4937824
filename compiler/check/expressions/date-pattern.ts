import * as messages from "../../diagnostics/messages/check.ts";
import {
  DATE_PARTS,
  patternTokens,
  TIME_PARTS,
} from "../../../runtime/values/computed/date-pattern.ts";
import type { Span } from "../../diagnostics/diagnostic.ts";
import { numberLiteral, pagelessLiteral, textOfLiteral } from "../../functions/literals.ts";
import { apply, isCall } from "../../functions/table.ts";
import { scaleOf, textWidth } from "../../functions/typing.ts";
import type { Expr } from "../../ir/expr.ts";
import { describeOperand } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import { storedBytes } from "./arguments.ts";
import { allValid, type Argument } from "./clause.ts";

/** The patterns of maps that read bytes and not digits, and how many bytes each reads. */
const BINARY_PATTERNS = new Map([
  ["DSCB", 3],
  ["TOD", 8],
]);
const isAny = (parts: readonly string[]) => (token: string) => parts.includes(token);

/** Checks the pattern of TO_DATE against its other arguments, and gives them all. */
export function checkInputPattern(
  args: readonly Expr[],
  given: readonly Argument[],
  scope: Scope,
): Expr[] | undefined {
  const [value, written, firstYear] = args;
  const pattern = textOfLiteral(written).toUpperCase();
  const { span } = given[1];
  const length = BINARY_PATTERNS.get(pattern);
  if (length)
    return allValid([
      storedBytes(given[0], length, `TO_DATE with ${pattern}`, scope),
      pagelessLiteral(pattern),
    ]);
  const tokens = checkTokens(pattern, span, scope);
  if (!tokens) return undefined;
  const shape = tokens
    .filter(isAny(DATE_PARTS))
    .map((part) => part.replace(/^C?Y+$/, "Y"))
    .sort()
    .join(" ");
  if (!["DD MM Y", "DDD Y", "MM Y", "Y"].includes(shape))
    return scope.report(messages.incompletePattern(pattern), span);
  if (tokens.includes("YY") !== (firstYear !== undefined))
    return scope.report(messages.firstYear(!firstYear), given.at(-1)?.span ?? span);
  if (
    value.type.kind !== "text" &&
    (scaleOf(value.type) > 0 || value.type.kind === "float" || /[^A-Z]/.test(tokens.join("")))
  ) {
    return scope.report(
      messages.numberForPattern(describeOperand(given[0]), pattern),
      span,
      given[0],
    );
  }
  // Digits in hex may have leading zeros that the pattern has no place for.
  const isPadded = isCall(value, "HEX") && textWidth(value) === tokens.join("").length + 1;
  const digits = isPadded ? apply("SUBSTR", [value, numberLiteral(2n)]) : value;
  return [digits, pagelessLiteral(pattern), ...args.slice(2)];
}

export function checkOutputPattern(
  [value, written]: readonly Expr[],
  given: readonly Argument[],
  scope: Scope,
): Expr[] | undefined {
  const pattern = textOfLiteral(written).toUpperCase();
  const tokens = checkTokens(pattern, given[1].span, scope);
  const part = value.type.kind === "time" && tokens?.find(isAny(DATE_PARTS));
  if (part) return scope.report(messages.partOfTime(part), given[1].span);
  return tokens && [value, pagelessLiteral(pattern)];
}

function checkTokens(pattern: string, span: Span, scope: Scope): string[] | undefined {
  const tokens = patternTokens(pattern);
  // A lone T may stand between a date and its time.
  const stray = tokens.find(
    (token, at) =>
      !isAny([...DATE_PARTS, ...TIME_PARTS])(token) &&
      /[^ -/:-@[-`{-~]/.test(token) &&
      !(token === "T" && tokens[at + 1] === "HH"),
  );
  return stray || tokens.length === 0
    ? scope.report(messages.badPattern(pattern, [...DATE_PARTS, ...TIME_PARTS]), span)
    : tokens;
}
