// A Pratt parser. Each token that can start or continue an expression has a parselet in the table.

import * as messages from "../diagnostics/messages/syntax.ts";
import type { Span } from "../diagnostics/diagnostic.ts";
import type { Cursor } from "./cursor.ts";
import { parseItem } from "./items.ts";
import { atBoundary, atCertainClause } from "./keywords.ts";
import { isDigits } from "./lexer.ts";
import { MAX_IN_VALUES } from "./limits.ts";
import { parseList, resumesAt } from "./lists.ts";
import { atLiteral, parseLiteral, parseText } from "./literals.ts";
import type { Expression, Operation, Operator } from "./tree.ts";

/** Binding powers. The higher its power, the tighter an operator binds. */
const [OR, AND, NOT, TEST, OPERAND] = [1, 2, 3, 4, 5];

interface PrefixParselet {
  /** The parselet applies only while the current binding power is at most this. */
  readonly power: number;
  /** No word is reserved, so a keyword may turn out to be a field. */
  readonly isName?: (cursor: Cursor) => boolean;
  parse(cursor: Cursor): Expression;
}

interface InfixParselet {
  readonly power: number;
  /** What may stand on its left. */
  readonly follows: readonly Role[];
  parse(cursor: Cursor, left: Expression): Expression;
}

type Role = "condition" | "name" | "literal";

const literal: PrefixParselet = { power: OPERAND, parse: parseLiteral };
const item: PrefixParselet = { power: OPERAND, parse: parseItem };
const comparison: InfixParselet = {
  power: TEST,
  follows: ["name", "literal"],
  parse: parseComparison,
};

/** Parselets are looked up by a token's key or, failing that, by its kind. */
const PARSELETS: Readonly<Record<string, { prefix?: PrefixParselet; infix?: InfixParselet }>> = {
  OR: { infix: connective("OR", OR) },
  AND: { infix: connective("AND", AND) },
  NOT: {
    prefix: { power: NOT, isName: atFieldNamedNot, parse: parseNot },
    infix: test(parseNegatedTest),
  },
  "(": { prefix: { power: NOT, parse: (cursor) => cursor.nested(() => parseGroup(cursor)) } },
  "=": { infix: comparison },
  "<>": { infix: comparison },
  "!=": { infix: comparison },
  "<": { infix: comparison },
  "<=": { infix: comparison },
  ">": { infix: comparison },
  ">=": { infix: comparison },
  IS: { infix: test(parseClassTest) },
  IN: { infix: test(parseIn) },
  LIKE: { infix: test(parsePattern) },
  ACSLIKE: { infix: test(parsePattern) },
  ON: { infix: test(parseBitTest) },
  OFF: { infix: test(parseBitTest) },
  MIXED: { infix: test(parseBitTest) },
  BETWEEN: { infix: test(refuseBetween) },
  "*": { prefix: literal },
  "+": { prefix: literal },
  "-": { prefix: literal },
  ".": { prefix: literal },
  digits: { prefix: literal },
  text: { prefix: literal },
  bytes: { prefix: literal },
  word: { prefix: item },
  quotedName: { prefix: item },
};

export function parseCondition(cursor: Cursor): Expression {
  return parseExpression(cursor, 0, "a condition");
}

/** Pratt's loop: reads all that binds tighter than `power`. `what` names that for a message. */
function parseExpression(cursor: Cursor, power: number, what: string): Expression {
  const wantsCondition = power < TEST;
  // After an error in one term, the terms that follow it are still read.
  const step = (parse: () => Expression): Expression =>
    wantsCondition
      ? (cursor.attempt(parse, resumesAt(cursor, ["AND", "OR"])) ?? faulty(cursor))
      : parse();

  let left = step(() => prefixAt(cursor, power, what).parse(cursor));
  for (;;) {
    const infix = parseletsOf(cursor.peek().key).infix;
    const operand = left;
    if (infix && infix.power > power && infix.follows.includes(roleOf(operand))) {
      left = step(() => infix.parse(cursor, operand));
    } else if (wantsCondition && roleOf(operand) !== "condition") {
      left = step(() => asCondition(cursor, operand));
    } else return left;
  }
}

function parseletsOf(key: string): (typeof PARSELETS)[string] {
  return Object.hasOwn(PARSELETS, key) ? PARSELETS[key] : {};
}

function prefixAt(cursor: Cursor, power: number, what: string): PrefixParselet {
  const token = cursor.peek();
  const own = parseletsOf(token.key).prefix;
  if (own && own.power >= power && !own.isName?.(cursor)) return own;
  const ofKind = parseletsOf(isDigits(token) ? "digits" : token.kind).prefix;
  return ofKind && !atCertainClause(cursor) ? ofKind : cursor.expected(what);
}

function roleOf({ kind }: Expression): Role {
  if (kind === "operation") return "condition";
  return kind === "field" || kind === "aggregate" ? "name" : "literal";
}

function operation(
  cursor: Cursor,
  operator: Operator,
  operands: readonly Expression[],
  first: Pick<Span, "start"> = operands[0].span,
): Operation {
  return { kind: "operation", operator, operands, span: cursor.spanFrom(first) };
}

/** Stands in for a term that has an error. */
function faulty(cursor: Cursor): Operation {
  return operation(cursor, "AND", [], cursor.peek());
}

// ---- Conditions

/** A chain of one connective becomes one node, so its length costs no stack. */
function connective(operator: "AND" | "OR", power: number): InfixParselet {
  const parse = (cursor: Cursor, left: Expression): Operation => {
    const terms = [left];
    while (cursor.accept(operator)) terms.push(parseExpression(cursor, power, "a condition"));
    return operation(cursor, operator, terms);
  };
  return { power, follows: ["condition"], parse };
}

function parseNot(cursor: Cursor): Operation {
  const keyword = cursor.take();
  const parseTerm = () => parseExpression(cursor, NOT, "a condition");
  // NOT and its parentheses count as one level of nesting.
  return operation(
    cursor,
    "NOT",
    [cursor.at("(") ? parseTerm() : cursor.nested(parseTerm)],
    keyword,
  );
}

function parseGroup(cursor: Cursor): Expression {
  cursor.take();
  const condition = parseCondition(cursor);
  if (!cursor.accept(")")) cursor.expected('AND, OR or ")"');
  return condition;
}

const HINTS = new Map([
  ["¬", "not equal is written <>"],
  ["^", "not equal is written <>"],
  ["+", "a query has no arithmetic"],
  ["-", "a query has no arithmetic"],
]);

/** An operand with no test after it can only be a level-88 name or a flag's name. */
function asCondition(cursor: Cursor, operand: Expression): Operation {
  const { key } = cursor.peek();
  const endsTerm = ["AND", "OR", ")"].includes(key) || atBoundary(cursor);
  if (operand.kind === "field" && endsTerm) return operation(cursor, "NAME", [operand]);
  return cursor.expected("a test, such as =, <, IN, LIKE or IS", HINTS.get(key));
}

/** Whether the NOT that comes next is a field, as in `NOT = 1`. */
function atFieldNamedNot(cursor: Cursor): boolean {
  const { key } = cursor.peek(1);
  const after = cursor.peek(2);
  if (key === "IS") return ["NOT", "NULL", "NUMERIC"].includes(after.key);
  if (key === "IN") return after.key === "(";
  if (key === "(" || key === "NOT") return false;
  return parseletsOf(key).infix === comparison || after.kind === "text" || after.kind === "bytes";
}

// ---- Comparisons and predicates

function test(parse: InfixParselet["parse"]): InfixParselet {
  return { power: TEST, follows: ["name"], parse };
}

function parseComparison(cursor: Cursor, left: Expression): Operation {
  const token = cursor.take();
  if (token.key === "!=") cursor.noteExtension("!=", token);
  const needsName = roleOf(left) === "literal";
  if (needsName && atLiteral(cursor)) cursor.expected("a field name", "one side must be a field");
  const what = needsName ? "a field name" : "a literal or a field name";
  const operator = (token.key === "!=" ? "<>" : token.key) as Operator;
  return operation(cursor, operator, [left, parseExpression(cursor, TEST, what)]);
}

/** `NOT IN`, `NOT LIKE` or `NOT ACSLIKE`. */
function parseNegatedTest(cursor: Cursor, left: Expression): Operation {
  cursor.take();
  const { key } = cursor.peek();
  const infix = ["IN", "LIKE", "ACSLIKE", "BETWEEN"].includes(key) && parseletsOf(key).infix;
  if (!infix) cursor.expected("IN, LIKE or ACSLIKE");
  return operation(cursor, "NOT", [infix.parse(cursor, left)]);
}

function parseClassTest(cursor: Cursor, left: Expression): Operation {
  cursor.take();
  const isNegated = cursor.accept("NOT");
  if (cursor.at("BETWEEN")) refuseBetween(cursor);
  const name = (["NULL", "NUMERIC"] as const).find((word) => cursor.accept(word));
  const term = operation(cursor, `IS ${name ?? cursor.expected("NULL or NUMERIC")}`, [left]);
  return isNegated ? operation(cursor, "NOT", [term]) : term;
}

function parseIn(cursor: Cursor, left: Expression): Operation {
  cursor.take();
  cursor.expect("(");
  const limit = { count: MAX_IN_VALUES, message: messages.tooManyValues };
  const values = parseList(cursor, parseLiteral, { limit });
  if (!cursor.accept(")")) cursor.expected('"," or ")"');
  return operation(cursor, "IN", [left, ...values]);
}

function parsePattern(cursor: Cursor, left: Expression): Operation {
  const operator = cursor.take().key as Operator;
  return operation(cursor, operator, [left, parseText(cursor)]);
}

function parseBitTest(cursor: Cursor, left: Expression): Operation {
  const operator = cursor.take().key as Operator;
  if (!atLiteral(cursor)) cursor.expected("a mask, such as B'10000000' or X'80'");
  return operation(cursor, operator, [left, parseLiteral(cursor)]);
}

/** Reads past its AND, which would otherwise be taken for the start of another term. */
function refuseBetween(cursor: Cursor): never {
  const keyword = cursor.take();
  if (atLiteral(cursor)) parseLiteral(cursor);
  cursor.accept("AND");
  return cursor.fail(messages.noBetween(), cursor.spanOf(keyword));
}
