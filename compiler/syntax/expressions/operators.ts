// A Pratt parser. Each token that can continue an expression has a binding power in the table.

import { parseItem } from "../items.ts";
import { followsOperand } from "../keywords.ts";
import { isDigits, type Token } from "../lexer.ts";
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

/** Operators of one power that still wait for their last operand. Each follows its operand. */
interface Run {
  readonly power: number;
  readonly first: Token;
  readonly operands: Expression[];
  readonly operators: string[];
}

/**
 * Pratt's loop: reads all that binds tighter than `power`. `what` names that for a message. The open
 * runs are kept in a list, so that the deepest nesting allowed fits on the call stack.
 */
export function parseExpression(
  parser: Parser,
  power: number = POWER.none,
  what = "a value",
): Expression {
  const runs: Run[] = [];
  for (;;) {
    let first = parser.peek();
    const before = runs.at(-1)?.power ?? power;
    const wanted = runs.length === 0 ? what : before < POWER.test ? "a condition" : "a value";
    // Only AND and OR can follow a test or a negation.
    let isCondition = before <= POWER.not && atNot(parser);
    let left: Expression;
    if (isCondition) left = parseNot(parser);
    else left = atSign(parser) ? parseSign(parser) : parseOperand(parser, before, wanted);

    let next: number;
    for (;;) {
      next = POWERS.get(parser.peek().key) ?? POWER.none;
      if (isCondition && next > POWER.and) next = POWER.none;
      for (let run = runs.at(-1); run && run.power > next; run = runs.at(-1)) {
        left = closeRun(parser, run, left);
        first = run.first;
        runs.pop();
      }
      if (next <= power) return left;
      if (next !== POWER.test) break;
      left = parseTest(parser, left, first);
      isCondition = true;
    }
    if (runs.at(-1)?.power !== next) runs.push({ power: next, first, operands: [], operators: [] });
    const run = runs[runs.length - 1];
    addOperand(parser, run, left);
    run.operators.push(parser.take().key);
  }
}

function addOperand(parser: Parser, run: Run, operand: Expression): void {
  if (run.power < POWER.test) noteTerm(parser, operand);
  else parser.leaveClassic();
  run.operands.push(operand);
}

/** A run becomes one node, so its length costs no stack. */
function closeRun(parser: Parser, run: Run, last: Expression): Expression {
  addOperand(parser, run, last);
  const { power, first, operands, operators } = run;
  if (power < POWER.test)
    return operation(parser, power === POWER.or ? "OR" : "AND", operands, first);
  parser.noteNewForm(power === POWER.concat ? "||" : "arithmetic", first);
  const rest = operators.map((operator, index) => ({ operator, operand: operands[index + 1] }));
  return {
    kind: "chain",
    first: operands[0],
    rest: rest as Chain["rest"],
    span: parser.spanFrom(first),
  };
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
