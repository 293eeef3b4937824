// A Pratt parser. Each token that can continue an expression has a binding power in the table.

import { parseItem } from "../items.ts";
import { followsOperand } from "../keywords.ts";
import { isDigits } from "../lexer.ts";
import { resumesAt } from "../lists.ts";
import { type Parser, POWER } from "../parser.ts";
import { type Chain, type Expression, isItem, type Operation } from "../tree.ts";
import { noteTerm, noteValue } from "./new-uses.ts";
import { parseOperand } from "./operands.ts";
import { operation } from "./operation.ts";
import { COMPARISONS, parseTest, TEST_KEYS } from "./tests.ts";

const POWERS = new Map<string, number>([
  ["OR", POWER.or],
  ["AND", POWER.and],
  ...TEST_KEYS.map((key) => [key, POWER.test] as const),
  ["||", POWER.concat],
  ["+", POWER.sum],
  ["-", POWER.sum],
  ["*", POWER.product],
  ["/", POWER.product],
]);

type Start = { readonly start: number };

/** Pratt's loop: reads all that binds tighter than `power`. `what` names that for a message. */
export function parseExpression(
  parser: Parser,
  power: number = POWER.none,
  what = "a value",
): Expression {
  const first = parser.peek();
  const isNegation = power <= POWER.not && atNot(parser);
  let left: Expression;
  if (isNegation) left = parseNot(parser);
  else left = atSign(parser) ? parseSign(parser) : parseOperand(parser, power, what);

  // Each step takes a whole run of one power, so only a looser operator can follow. Tests do not run.
  let ceiling: number = isNegation ? POWER.not : Infinity;
  for (;;) {
    const next = POWERS.get(parser.peek().key) ?? POWER.none;
    if (next <= power || next >= ceiling) return left;
    if (next > POWER.test) left = parseChain(parser, left, next, first);
    else if (next === POWER.test) left = parseTest(parser, left, first);
    else left = parseConnective(parser, left, next, first);
    ceiling = next;
  }
}

/** An expression in a place where the classic language has only a field or an aggregate. */
export function parseValue(parser: Parser, place: string): Expression {
  if (parser.isClassic) return parseItem(parser);
  const value = parseExpression(parser, POWER.none, "a field name or an expression");
  noteValue(parser, value, isItem(value), place);
  return value;
}

/** The condition of a clause. After an error in one term, the terms that follow it are still read. */
export function parseCondition(parser: Parser): Expression {
  const canResume = resumesAt(parser, ["AND", "OR"]);
  const parseOne = () => {
    const term = parseExpression(parser, POWER.and, "a condition");
    noteTerm(parser, term);
    return term;
  };
  const parseRun = (operator: "AND" | "OR", parse: () => Expression | undefined) => {
    const first = parser.peek();
    const terms: Expression[] = [];
    do {
      const term = parse();
      if (term) terms.push(term);
    } while (parser.accept(operator));
    return terms.length === 1 ? terms[0] : operation(parser, operator, terms, first);
  };
  return parseRun("OR", () => parseRun("AND", () => parser.attempt(parseOne, canResume)));
}

/** A run of one connective becomes one node, so its length costs no stack. */
function parseConnective(parser: Parser, left: Expression, power: number, first: Start): Operation {
  const operator = power === POWER.or ? "OR" : "AND";
  noteTerm(parser, left);
  const terms = [left];
  while (parser.accept(operator)) {
    const term = parseExpression(parser, power, "a condition");
    noteTerm(parser, term);
    terms.push(term);
  }
  return operation(parser, operator, terms, first);
}

function parseChain(parser: Parser, left: Expression, power: number, first: Start): Chain {
  parser.leaveClassic();
  const rest: Chain["rest"][number][] = [];
  while (POWERS.get(parser.peek().key) === power) {
    const operator = parser.take().key as Chain["rest"][number]["operator"];
    rest.push({ operator, operand: parseExpression(parser, power) });
  }
  parser.noteNewForm(power === POWER.concat ? "||" : "arithmetic", first);
  return { kind: "chain", first: left, rest, span: parser.spanFrom(first) };
}

/** Whether a NOT comes next that is not a field, as it is in `NOT = 1`. */
function atNot(parser: Parser): boolean {
  if (!parser.at("NOT")) return false;
  if (!parser.isClassic) return !followsOperand(parser, 1);
  const { key } = parser.peek(1);
  const after = parser.peek(2);
  if (key === "IS") return !["NOT", "NULL", "NUMERIC"].includes(after.key);
  if (key === "IN") return after.key !== "(";
  if (key === "(" || key === "NOT") return true;
  return !COMPARISONS.includes(key) && after.kind !== "text" && after.kind !== "bytes";
}

function parseNot(parser: Parser): Operation {
  const keyword = parser.take();
  const term = parseAfterPrefix(parser, POWER.not, "a condition");
  noteTerm(parser, term);
  return operation(parser, "NOT", [term], keyword);
}

/** A sign before a number is part of that number. */
function atSign(parser: Parser): boolean {
  const { key } = parser.peek();
  return (key === "+" || key === "-") && !isDigits(parser.peek(1)) && parser.peek(1).key !== ".";
}

function parseSign(parser: Parser): Operation {
  parser.leaveClassic();
  const sign = parser.take();
  const operand = parseAfterPrefix(parser, POWER.product, "a value");
  parser.noteNewForm("arithmetic", sign);
  return operation(parser, sign.key === "+" ? "+" : "-", [operand], sign);
}

/** A prefix operator and the parentheses after it count as one level of nesting. */
function parseAfterPrefix(parser: Parser, power: number, what: string): Expression {
  if (parser.at("(")) return parseExpression(parser, power, what);
  return parser.nested(() => parseExpression(parser, power, what));
}
