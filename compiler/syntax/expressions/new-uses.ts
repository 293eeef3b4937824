// A form that is new notes its own extension. These note a classic form that is in a new place.

import type { Cursor } from "../cursor.ts";
import { atAnyBoundary } from "../keywords.ts";
import { type Expression, isItem, isLiteral } from "../tree.ts";

/** Whether the expression that has just been read had no parentheses around it. */
export function isBare(cursor: Cursor, { span }: Expression): boolean {
  return cursor.spanFrom(span).end === span.end;
}

function isCondition(expression: Expression): boolean {
  return expression.kind === "operation" && !["+", "-", "BETWEEN"].includes(expression.operator);
}

/** Takes a value that has just been read, and whether the classic language allows its kind there. */
export function noteValue(
  cursor: Cursor,
  value: Expression,
  isAllowed: boolean,
  place: string,
): void {
  const note = (what: string) => {
    cursor.leaveClassic();
    cursor.extensions.push({ feature: `${what} ${place}`, span: value.span });
  };
  if (isCondition(value)) note("a condition");
  else if (!isItem(value) && !isLiteral(value)) return;
  else if (!isAllowed) note(isItem(value) ? "a field" : "a literal");
  else if (!isBare(cursor, value)) note("a value in parentheses");
}

/** Takes a term that has just been read where a condition is wanted. */
export function noteTerm(cursor: Cursor, term: Expression): void {
  if (isLiteral(term) || term.kind === "aggregate")
    noteValue(cursor, term, false, "as a condition");
  if (term.kind !== "field" || !isBare(cursor, term)) return;
  if (!["AND", "OR", ")"].includes(cursor.peek().key) && !atAnyBoundary(cursor))
    cursor.leaveClassic();
}
