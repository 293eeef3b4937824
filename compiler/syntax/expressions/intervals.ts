import * as messages from "../../diagnostics/messages/syntax.ts";
import { parseField } from "../items.ts";
import { followsOperand } from "../keywords.ts";
import { isDigits, isName } from "../lexer.ts";
import { MAX_LITERAL_DIGITS } from "../limits.ts";
import { parseText } from "../literals.ts";
import { type Parser, POWER } from "../parser.ts";
import type { Expression, IntervalSyntax } from "../tree.ts";

const UNITS = ["DAY", "MONTH", "YEAR"] as const;
/** The units that we lack are known too, so that the error is about the unit. */
export const ANY_UNIT = /^(?:DAY|MONTH|YEAR|WEEK|QUARTER|HOUR|MINUTE|SECOND)S?$/;
const QUOTED = new RegExp(`^([+-]?\\d{1,${MAX_LITERAL_DIGITS}})(?: +([A-Z]+))?$`);

/** Whether an INTERVAL comes next that is not a field. */
export function atInterval(parser: Parser): boolean {
  if (!parser.at("INTERVAL")) return false;
  const next = parser.peek(1);
  const isUnitAt = (distance?: number) =>
    distance !== undefined && ANY_UNIT.test(parser.peek(distance).key);
  if (next.kind === "text" || next.key === ":" || isDigits(next)) return true;
  if (next.key === "(") return isUnitAt(parser.pastParentheses(1));
  if (next.key === "+" || next.key === "-") return isDigits(parser.peek(2)) && isUnitAt(3);
  return isName(next) && isUnitAt(2) && !followsOperand(parser, 1);
}

export function parseInterval(parser: Parser): IntervalSyntax {
  const keyword = parser.take();
  const { count, unit = parseUnit(parser) } = parseCount(parser);
  parser.noteNewForm("INTERVAL", keyword);
  return { kind: "interval", count, unit, span: parser.spanFrom(keyword) };
}

/** A quoted count may hold the unit too, as in `'3 months'`. */
function parseCount(parser: Parser): { count: Expression; unit?: IntervalSyntax["unit"] } {
  const first = parser.peek();
  if (isName(first)) return { count: parseField(parser) };
  if (first.kind !== "text") return { count: parser.rules.expression(parser, POWER.product) };
  const { text, span } = parseText(parser);
  const [, digits, word] = QUOTED.exec(text.trim().toUpperCase()) ?? [];
  const unit = unitOf(word);
  if (!digits || (word && !unit)) {
    const hint = "write INTERVAL '3' DAY, MONTH or YEAR";
    parser.fail(
      messages.expected("a whole number of days, months or years", first.text, hint),
      span,
    );
  }
  return { count: { kind: "number", unscaled: BigInt(digits), scale: 0, span }, unit };
}

function parseUnit(parser: Parser): IntervalSyntax["unit"] {
  const unit = unitOf(parser.peek().key) ?? parser.expected("DAY, MONTH or YEAR");
  parser.take();
  return unit;
}

function unitOf(word: string | undefined): IntervalSyntax["unit"] | undefined {
  return UNITS.find((unit) => word === unit || word === `${unit}S`);
}
