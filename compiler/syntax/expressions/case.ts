import { followsOperand } from "../keywords.ts";
import { type Parser, POWER } from "../parser.ts";
import type { CaseSyntax } from "../tree.ts";

/** These may follow a field named CASE, and may also start the subject of a CASE. */
const AMBIGUOUS = new Set("( + - * A D ASC DESC NULLS OFFSET CROSS END WITH".split(" "));
const NOT_IN_A_SUBJECT = new Set(", ) ; CASE THEN ELSE END SELECT".split(" "));

/** Whether a CASE comes next that is not a field. */
export function atCase(parser: Parser): boolean {
  if (!parser.at("CASE")) return false;
  const { key } = parser.peek(1);
  if (key === "WHEN") return true;
  return AMBIGUOUS.has(key) ? reachesWhen(parser) : !followsOperand(parser, 1);
}

/** The search ends at the next CASE, so all the searches together read the text once. */
function reachesWhen(parser: Parser): boolean {
  let distance: number | undefined = parser.peek(1).key === "(" ? 1 : 2;
  while (distance !== undefined) {
    const { key, kind } = parser.peek(distance);
    if (key === "WHEN") return true;
    if (kind === "end" || NOT_IN_A_SUBJECT.has(key)) return false;
    distance = key === "(" ? parser.pastParentheses(distance) : distance + 1;
  }
  return false;
}

export function parseCase(parser: Parser): CaseSyntax {
  const { expression } = parser.rules;
  const keyword = parser.take();
  parser.noteNewForm("CASE", keyword);
  const subject = parser.at("WHEN") ? undefined : expression(parser);
  const branches: CaseSyntax["branches"][number][] = [];
  parser.expect("WHEN");
  do {
    const when = expression(parser, POWER.none, subject ? "a value" : "a condition");
    parser.expect("THEN");
    branches.push({ when, then: expression(parser) });
  } while (parser.accept("WHEN"));
  const otherwise = parser.accept("ELSE") ? expression(parser) : undefined;
  if (!parser.accept("END")) parser.expected(otherwise ? "END" : "WHEN, ELSE or END");
  return { kind: "case", subject, branches, otherwise, span: parser.spanFrom(keyword) };
}
