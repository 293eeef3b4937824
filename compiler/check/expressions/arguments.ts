import * as messages from "../../diagnostics/messages/check.ts";
import { NARROW_DIGITS } from "../../../runtime/values/numbers/exact.ts";
import type { ParameterKind } from "../../functions/definition.ts";
import { spelledWidth } from "../../functions/entries/conversions.ts";
import { exactOf, pagelessLiteral, textOfLiteral } from "../../functions/literals.ts";
import { apply, nullOf } from "../../functions/table.ts";
import { computedDecimal, pagelessText } from "../../functions/typing.ts";
import type { Expr } from "../../ir/expr.ts";
import { DATE, type Type } from "../../ir/types.ts";
import { MAX_DIGITS } from "../../layouts/limits.ts";
import { describeOperand } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import { recordsOf, type Side } from "../names/side.ts";
import { asBytes } from "../names/view-element.ts";
import type { Argument } from "./clause.ts";
import { withPage } from "./code-pages.ts";
import { isUntyped } from "./literal.ts";
import { levelsOf } from "./name.ts";
import { asMoment, convertTo, isMoment } from "./unify.ts";

// Converts an argument to what its parameter needs.

const WHOLE_NUMBER = computedDecimal(NARROW_DIGITS, 0);
const MOST_DECIMALS = MAX_DIGITS;
const LAST_FIRST_YEAR = 9900;

/** The kinds of value that each kind of parameter takes as they are, and how a message names them. */
const TAKES = {
  text: [["text"], "text"],
  number: [["decimal", "float"], "a number"],
  integer: [["decimal", "float"], "a number"],
  digits: [["decimal", "float", "text"], "a number or text"],
  date: [["date"], "a date"],
  time: [["time"], "a time"],
  day: [["date", "timestamp"], "a date or a timestamp"],
  moment: [["date", "time", "timestamp"], "a date, a time or a timestamp"],
} as const;

/** `user` names the function or operator. */
export function asParameter(
  kind: ParameterKind,
  given: Argument,
  user: string,
  scope: Scope,
): Expr | undefined {
  if (typeof kind !== "string") return asWord(kind, given, user, scope);
  if (kind === "alike") return given.value;
  if (kind === "decimals") return asConstant(-MOST_DECIMALS, MOST_DECIMALS, given, user, scope);
  if (kind === "year") return asConstant(1, LAST_FIRST_YEAR, given, user, scope);
  if (kind === "bytes" || kind === "clock")
    return storedBytes(given, kind === "clock" ? 8 : undefined, user, scope);
  if (kind === "input pattern" || kind === "output pattern") {
    if (given.value.kind === "literal" && given.type.kind === "text") return given.value;
    return scope.report(
      messages.badArgument(user, "a pattern in quotes", describeOperand(given)),
      given.span,
    );
  }
  const [kinds, wanted] = TAKES[kind];
  if (isUntyped(given.value))
    return kinds[0] === "decimal" ? given.value : nullOf(leastOf(kinds[0]));
  const argument = asMoment(given, kinds[0], scope);
  if (!argument) return undefined;
  const { value, type } = argument;
  if (!kinds.some((one) => one === type.kind)) {
    const hint =
      kinds[0] === "date" && !isMoment(type.kind)
        ? "date"
        : kind === "text"
          ? "cast"
          : type.kind === "text"
            ? "text"
            : undefined;
    return scope.report(
      messages.badArgument(user, wanted, describeOperand(given), hint),
      given.span,
      given,
    );
  }
  if (kind === "digits" && type.kind === "text" && type.isHex) return apply("HEX", [value]);
  return kind === "integer" ? convertTo(value, WHOLE_NUMBER) : value;
}

/** Any value as its text, as beside `||`. */
export function asText(value: Expr): Expr {
  return value.type.kind === "text"
    ? value
    : apply("CONVERT", [value], pagelessText(spelledWidth(value.type)));
}

/** The bytes of a field as they are stored, which must be `length` if that is given. */
export function storedBytes(
  given: Argument,
  length: number | undefined,
  user: string,
  scope: Scope,
): Expr | undefined {
  const levels = levelsOf({ scope });
  const holds = (side: Side) => given.kind === "field" && recordsOf(side).includes(given.side);
  const level = levels.find(({ sides }) => sides.some(holds));
  let bytes = given.type.kind === "text" ? withPage(given, scope).value : undefined;
  if (level && given.kind === "field") {
    const view = scope.fieldOperand(given.side, asBytes(given.element));
    scope.noteRead(view, given.span);
    level.noteUse?.(view.value, given.span);
    bytes = view.value;
  } else if (bytes && given.kind === "computed") bytes = apply("CONVERT", [bytes], bytes.type);
  if (bytes?.type.kind === "text" && (length ?? bytes.type.length) === bytes.type.length)
    return bytes;
  const wanted = length ? `a field of ${length} bytes` : "a field of a data set";
  return scope.report(
    messages.badArgument(user, wanted, describeOperand(given)),
    given.span,
    given,
  );
}

function leastOf(kind: "text" | "date" | "time"): Type {
  return kind === "text" ? pagelessText(1) : kind === "date" ? DATE : { kind, scale: 0 };
}

function asWord(
  words: readonly string[],
  { value, span, name }: Argument,
  user: string,
  scope: Scope,
): Expr | undefined {
  const word = value.kind === "literal" ? textOfLiteral(value).toUpperCase() : "";
  if (words.includes(word)) return pagelessLiteral(word);
  return scope.report(messages.badWord(user, name, words), span);
}

function asConstant(
  least: number,
  most: number,
  given: Argument,
  user: string,
  scope: Scope,
): Expr | undefined {
  const value =
    given.type.kind === "decimal" && given.type.scale === 0 ? exactOf(given.value) : undefined;
  if (value !== undefined && value >= least && value <= most) return given.value;
  return scope.report(
    messages.badArgument(
      user,
      `a whole number from ${least} to ${most}, written out`,
      describeOperand(given),
    ),
    given.span,
  );
}
