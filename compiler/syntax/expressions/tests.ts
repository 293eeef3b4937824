// Comparisons and the other tests. Each starts at its operator, after its left operand.

import * as messages from "../../diagnostics/messages/syntax.ts";
import { atSubquery, NEGATED_TESTS } from "../keywords.ts";
import { MAX_IN_VALUES } from "../limits.ts";
import { parseList } from "../lists.ts";
import { atLiteral, parseLiteral } from "../literals.ts";
import { type Parser, POWER } from "../parser.ts";
import { type Expression, isItem, isLiteral, type Operator, type Query } from "../tree.ts";
import { noteValue } from "./new-uses.ts";
import { operation } from "./operation.ts";
import { continueQuery, parseSubquery } from "./subqueries.ts";

type TestParser = (
  parser: Parser,
  left: Expression,
  first: { readonly start: number },
) => Expression;

export const COMPARISONS = ["=", "<>", "!=", "<", "<=", ">", ">="];

const parseComparison: TestParser = (parser, left, first) => {
  const token = parser.take();
  if (token.key === "!=") parser.noteExtension("!=", token);
  if (token.key === "=" && parser.at("=")) parser.expected("a value", "equality is a single =");
  const isQuantified = ["ANY", "SOME", "ALL"].some((word) => parser.at(word, "(", "SELECT"));
  if (isQuantified) parser.expected("a value");
  const right = parser.rules.expression(parser, POWER.test);
  noteValue(parser, right, !isLiteral(left) || !isLiteral(right), "on this side of a comparison");
  const operator = (token.key === "!=" ? "<>" : token.key) as Operator;
  return operation(parser, operator, [left, right], first);
};

const parseNegatedTest: TestParser = (parser, left, first) => {
  parser.take();
  const { key } = parser.peek();
  if (!NEGATED_TESTS.includes(key)) parser.expected("IN, LIKE, ACSLIKE or BETWEEN");
  return operation(parser, "NOT", [TESTS[key](parser, left, first)], first);
};

const parseClassTest: TestParser = (parser, left, first) => {
  parser.take();
  const isNegated = parser.accept("NOT");
  const name = (["NULL", "NUMERIC"] as const).find((word) => parser.accept(word));
  if (!name) {
    const isTruth = parser.at("TRUE") || parser.at("FALSE");
    return parser.expected(
      "NULL or NUMERIC",
      isTruth ? "write the condition alone, or after NOT" : undefined,
    );
  }
  const test = operation(parser, `IS ${name}`, [left], first);
  return isNegated ? operation(parser, "NOT", [test], first) : test;
};

const parseIn: TestParser = (parser, left, first) => {
  parser.take();
  const inQuery = (query: Query): Expression => {
    return { kind: "subquery", test: "in", operand: left, query, span: parser.spanFrom(first) };
  };
  if (atSubquery(parser)) return inQuery(parseSubquery(parser));
  parser.expect("(");
  const limit = { count: MAX_IN_VALUES, message: messages.tooManyValues };
  const values = parseList(parser, parseInValue, { limit });
  const query = values.length === 1 ? continueQuery(parser, values[0]) : undefined;
  if (!parser.accept(")")) parser.expected('"," or ")"');
  return query ? inQuery(query) : operation(parser, "IN", [left, ...values], first);
};

function parseInValue(parser: Parser): Expression {
  if (parser.isClassic) return parseLiteral(parser);
  const value = parser.nested(() => parser.rules.expression(parser, POWER.test));
  noteValue(parser, value, isLiteral(value), "in an IN list");
  return value;
}

const parsePattern: TestParser = (parser, left, first) => {
  const operator = parser.take().key as Operator;
  const pattern = parser.rules.expression(parser, POWER.test, "a pattern in single quotes");
  noteValue(parser, pattern, pattern.kind === "text", "as a pattern");
  return operation(parser, operator, [left, pattern], first);
};

const parseBitTest: TestParser = (parser, left, first) => {
  const operator = parser.take().key as Operator;
  if (!atLiteral(parser)) parser.expected("a mask, such as B'10000000' or X'80'");
  return operation(parser, operator, [left, parseLiteral(parser)], first);
};

const parseBetween: TestParser = (parser, left, first) => {
  parser.noteNewForm("BETWEEN", parser.take());
  const low = parser.rules.expression(parser, POWER.test);
  parser.expect("AND");
  const high = parser.rules.expression(parser, POWER.test);
  return operation(parser, "BETWEEN", [left, low, high], first);
};

const TESTS: Readonly<Record<string, TestParser>> = {
  ...Object.fromEntries(COMPARISONS.map((key) => [key, parseComparison])),
  NOT: parseNegatedTest,
  IS: parseClassTest,
  IN: parseIn,
  LIKE: parsePattern,
  ACSLIKE: parsePattern,
  ON: parseBitTest,
  OFF: parseBitTest,
  MIXED: parseBitTest,
  BETWEEN: parseBetween,
};

export const TEST_KEYS = Object.keys(TESTS);

export const parseTest: TestParser = (parser, left, first) => {
  const { key } = parser.peek();
  noteValue(parser, left, isItem(left) || COMPARISONS.includes(key), "before a test");
  return TESTS[key](parser, left, first);
};
