import * as messages from "../../diagnostics/messages/syntax.ts";
import { subscriptsAt } from "../fallbacks.ts";
import { parseField, parseItem, parseParameter } from "../items.ts";
import { atCertainClause, atSubquery, isClauseWord } from "../keywords.ts";
import { isDigits, isName } from "../lexer.ts";
import { acceptTypedLiteral, atLiteral, parseLiteral, relativeDays } from "../literals.ts";
import { type Parser, POWER } from "../parser.ts";
import type { Expression } from "../tree.ts";
import { parseCall } from "./calls.ts";
import { atCase, parseCase } from "./case.ts";
import { atInterval, parseInterval } from "./intervals.ts";
import { continueQuery, parseSubquery } from "./subqueries.ts";

/** What an operator applies to. `power` is that of the operator before it. */
export function parseOperand(parser: Parser, power: number, what: string): Expression {
  const first = parser.peek();
  if (atSubquery(parser)) {
    const query = parseSubquery(parser);
    return { kind: "subquery", test: "value", query, span: parser.spanFrom(first) };
  }
  if (first.key === "(") return parser.nested(() => parseGroup(parser));
  if (first.key === "*" && !atRelativeDate(parser, power)) {
    return { kind: "relative", days: 0, span: parser.spanOf(parser.take()) };
  }
  if (atLiteral(parser)) return parseLiteral(parser);
  if (parser.isClassic) return parseItem(parser);
  if (first.key === ":") return parseParameter(parser);

  const isCall = first.kind === "word" && parser.peek(1).key === "(" && !subscriptsAt(parser);
  if (!isName(first) || atCertainClause(parser) || (isCall && isClauseWord(first.key))) {
    parser.expected(
      what,
      first.key === "SELECT" ? "a subquery goes in its own parentheses" : undefined,
    );
  }
  if (atCase(parser)) return parser.nested(() => parseCase(parser));
  if (atInterval(parser)) return parseInterval(parser);
  if (!isCall) return acceptTypedLiteral(parser) ?? parseField(parser);
  if (!parser.accept("EXISTS")) return parser.nested(() => parseCall(parser));
  const query = parseSubquery(parser, "EXISTS");
  return { kind: "subquery", test: "exists", query, span: parser.spanFrom(first) };
}

/** Whether `* - 5` is one literal. It is not where an operator beside it binds first. */
function atRelativeDate(parser: Parser, power: number): boolean {
  const [star, sign, days, after] = [0, 1, 2, 3].map((distance) => parser.peek(distance));
  if (power >= POWER.sum || !["+", "-"].includes(sign.key) || !isDigits(days)) return false;
  if (["*", "/", "."].includes(after.key)) return false;
  // Too many days are an error in a literal, which has no blanks, but they are fine in arithmetic.
  return star.end === sign.start || relativeDays(`*+${Number(days.key)}`) !== undefined;
}

function parseGroup(parser: Parser): Expression {
  const first = parser.take();
  const inner = parser.rules.expression(parser);
  const query = continueQuery(parser, inner);
  if (parser.at(",")) {
    const hint = "compare the values one by one, with AND or in EXISTS (SELECT ...)";
    parser.fail(
      messages.unsupported("a row of several values", hint),
      parser.spanOf(parser.peek()),
    );
  }
  if (!parser.accept(")")) parser.expected('an operator or ")"');
  return query ? { kind: "subquery", test: "value", query, span: parser.spanFrom(first) } : inner;
}
