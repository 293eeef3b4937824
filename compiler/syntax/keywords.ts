import type { Cursor } from "./cursor.ts";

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

/** Whether the next words open a clause or a statement, and cannot be read as a field. */
export function atCertainClause(cursor: Cursor): boolean {
  const next = cursor.peek(1);
  if (!FIRST_WORDS.has(cursor.peek().key)) return atTwoWordClause(cursor);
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

function atTwoWordClause(cursor: Cursor): boolean {
  return SECOND_WORDS.get(cursor.peek().key)?.includes(cursor.peek(1).key) ?? false;
}
