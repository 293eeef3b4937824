import type { Cursor } from "./cursor.ts";
import { isDigits, isName } from "./lexer.ts";

// No word is reserved, so these rules look at a word's neighbours to tell a keyword from a name.

const FIRST_WORDS = new Set("SELECT FROM JOIN FROMKEY TOKEY WHERE HAVING LIMIT CREATE".split(" "));

const SECOND_WORDS = new Map([
  ["GROUP", ["BY"]],
  ["ORDER", ["BY", "DISTINCT"]],
  ["FORMAT", ["OPTIONS", "FOLLOWS"]],
  ["INNER", ["JOIN"]],
  ["LEFT", ["JOIN", "OUTER"]],
  ["RIGHT", ["JOIN", "OUTER"]],
  ["FULL", ["JOIN", "OUTER"]],
]);

const WORDS_AFTER_A_NAME = new Set([
  ...FIRST_WORDS,
  ...SECOND_WORDS.keys(),
  ..."AS OF AND OR NOT IS IN LIKE ACSLIKE ON OFF MIXED A D ASC DESC".split(" "),
]);

export const SET_OPERATORS = ["UNION", "EXCEPT", "INTERSECT"];

/** The words that follow a name only outside the classic language. */
const NEW_WORDS_AFTER_A_NAME = new Set([
  ...SET_OPERATORS,
  ..."BETWEEN WHEN THEN ELSE END FOR NULLS OFFSET CROSS".split(" "),
]);

/** The words that stand between two operands. */
const INFIX_WORDS = new Set("AS OF AND OR IN LIKE ACSLIKE BETWEEN WHEN THEN ELSE FOR".split(" "));

export const NEGATED_TESTS = ["IN", "LIKE", "ACSLIKE", "BETWEEN"];

/** Whether the next words open a clause or a statement, and cannot be read as a field. */
export function atCertainClause(cursor: Cursor): boolean {
  const next = cursor.peek(1);
  if (!FIRST_WORDS.has(cursor.peek().key)) return atTwoWordClause(cursor);
  if (!cursor.isClassic && NEW_WORDS_AFTER_A_NAME.has(next.key)) return false;
  if (next.kind === "word") return !WORDS_AFTER_A_NAME.has(next.key);
  return next.kind === "text" || next.kind === "quotedName";
}

/** Whether the next words look like the start of a clause or the end of the statement. */
export function atBoundary(cursor: Cursor): boolean {
  const { key, kind } = cursor.peek();
  if (kind === "end" || key === ";") return true;
  if (!FIRST_WORDS.has(key)) return atTwoWordClause(cursor);
  const next = cursor.peek(1);
  return next.kind !== "symbol" || next.key === "(" || next.key === "*";
}

/** Like `atBoundary`, but it also knows the clauses that the classic language lacks. */
export function atAnyBoundary(cursor: Cursor): boolean {
  if (atBoundary(cursor) || atSetOperator(cursor) || atWith(cursor)) return true;
  return cursor.at("CROSS", "JOIN") || (cursor.at("OFFSET") && isDigits(cursor.peek(1)));
}

function atTwoWordClause(cursor: Cursor, distance = 0): boolean {
  return (
    SECOND_WORDS.get(cursor.peek(distance).key)?.includes(cursor.peek(distance + 1).key) ?? false
  );
}

/** Whether a word opens a clause by itself. */
export function isClauseWord(key: string): boolean {
  return FIRST_WORDS.has(key);
}

/** Whether a word may start what follows a source. */
export function mayFollowSource(key: string): boolean {
  if (FIRST_WORDS.has(key) || SECOND_WORDS.has(key) || SET_OPERATORS.includes(key)) return true;
  return ["USING", "TYPE", "ON", "CROSS", "OFFSET", "WITH"].includes(key);
}

export function atSetOperator(cursor: Cursor, distance = 0): boolean {
  if (!SET_OPERATORS.includes(cursor.peek(distance).key)) return false;
  return ["SELECT", "ALL", "DISTINCT", "("].includes(cursor.peek(distance + 1).key);
}

/** Whether a WITH clause starts at `distance`. */
export function atWith(cursor: Cursor, distance = 0): boolean {
  if (cursor.peek(distance).key !== "WITH" || followsOperand(cursor, distance + 1)) return false;
  const name = cursor.peek(distance + 1);
  return (
    name.key === "RECURSIVE" ||
    (isName(name) && ["AS", "("].includes(cursor.peek(distance + 2).key))
  );
}

/** Whether the next tokens are a parenthesis and the first keyword of a query. */
export function atSubquery(cursor: Cursor): boolean {
  if (cursor.isClassic || !cursor.at("(")) return false;
  if (cursor.peek(1).key !== "SELECT") return atWith(cursor, 1);
  return cursor.peek(2).key === "FROM" || !followsOperand(cursor, 2);
}

/** Takes a keyword that stands before an operand, such as DISTINCT, unless it is itself a field. */
export function acceptBeforeOperand(cursor: Cursor, keyword: string): boolean {
  if (cursor.isClassic || !cursor.at(keyword) || followsOperand(cursor, 1)) return false;
  return cursor.accept(keyword);
}

/**
 * Whether the token at `distance` follows an operand rather than starts one. If so, the word before
 * it is a name. A sign, a star and an opening parenthesis count as starts.
 */
export function followsOperand(cursor: Cursor, distance: number, patience = 2): boolean {
  const { kind, key } = cursor.peek(distance);
  const next = cursor.peek(distance + 1);
  if (key === ".") return !isDigits(next);
  if (kind === "symbol") return !["(", ":", "+", "-", "*"].includes(key);
  if (kind !== "word") return kind === "end";
  if (key === "IS") return ["NOT", "NULL", "NUMERIC"].includes(next.key);
  if (key === "NOT") return NEGATED_TESTS.includes(next.key);
  if (["ON", "OFF", "MIXED"].includes(key)) return next.kind === "bytes";
  if (atTwoWordClause(cursor, distance) || atSetOperator(cursor, distance)) return true;
  const opensClause = FIRST_WORDS.has(key) && (next.kind !== "symbol" || next.key === "(");
  if (!opensClause && !INFIX_WORDS.has(key)) return false;
  // This word may be a name too, which the word after it shows in the same way.
  return patience === 0 || !followsOperand(cursor, distance + 1, patience - 1);
}
