import * as messages from "../diagnostics/messages/syntax.ts";
import type { Cursor } from "./cursor.ts";
import { parseItem } from "./items.ts";
import { atBoundary, atCertainClause } from "./keywords.ts";
import { MAX_IN_VALUES } from "./limits.ts";
import { parseList } from "./lists.ts";
import { atLiteral, parseLiteral, parseText } from "./literals.ts";
import type { ComparisonSyntax, ConditionSyntax, Item, PredicateTail } from "./tree.ts";

/** Each comparison, and what it becomes when its sides change places. */
const MIRRORED = { "=": "=", "<>": "<>", "<": ">", ">": "<", "<=": ">=", ">=": "<=" } as const;

const HINTS = new Map([
  ["¬", "not equal is written <>"],
  ["^", "not equal is written <>"],
  ["+", "a query has no arithmetic"],
  ["-", "a query has no arithmetic"],
]);

export function parsePredicate(cursor: Cursor): ConditionSyntax {
  if (atLiteral(cursor)) return parseMirrored(cursor);
  const item = parseOperand(cursor, "a condition");
  if (item.kind === "field" && atEndOfTerm(cursor)) return { kind: "named", name: item };

  const isClassTest = cursor.accept("IS");
  const isNegated = cursor.accept("NOT");
  if (cursor.at("BETWEEN")) refuseBetween(cursor);
  const parseTail = isClassTest ? parseClass : isNegated ? parseMembership : parseTest;
  const term = { item, ...parseTail(cursor), span: cursor.spanFrom(item.span) };
  return isNegated ? { kind: "not", term } : term;
}

/** Whether the NOT that is next is a field, as in `NOT = 1`. */
export function atFieldNamedNot(cursor: Cursor): boolean {
  const { key } = cursor.peek(1);
  const after = cursor.peek(2);
  if (key === "IS") return ["NOT", "NULL", "NUMERIC"].includes(after.key);
  if (key === "IN") return after.key === "(";
  if (key === "(" || key === "NOT") return false;
  return isComparison(key) || key === "!=" || after.kind === "text" || after.kind === "bytes";
}

/** Reads past its AND, which would otherwise be taken for the start of another term. */
function refuseBetween(cursor: Cursor): never {
  const keyword = cursor.take();
  if (atLiteral(cursor)) parseLiteral(cursor);
  cursor.accept("AND");
  return cursor.fail(messages.noBetween(), cursor.spanOf(keyword));
}

function atEndOfTerm(cursor: Cursor): boolean {
  return ["AND", "OR", ")"].includes(cursor.peek().key) || atBoundary(cursor);
}

function parseOperand(cursor: Cursor, what: string): Item {
  const { kind } = cursor.peek();
  if ((kind !== "word" && kind !== "quotedName") || atCertainClause(cursor)) cursor.expected(what);
  return parseItem(cursor);
}

function parseMirrored(cursor: Cursor): ConditionSyntax {
  const other = parseLiteral(cursor);
  const comparison = MIRRORED[parseComparison(cursor)];
  if (atLiteral(cursor)) cursor.expected("a field name", "one side must be a field");
  const item = parseOperand(cursor, "a field name");
  return { kind: "compare", item, comparison, other, span: cursor.spanFrom(other.span) };
}

function parseTest(cursor: Cursor): PredicateTail {
  const { key } = cursor.peek();
  if (key === "IN" || key === "LIKE" || key === "ACSLIKE") return parseMembership(cursor);
  if (key === "ON" || key === "OFF" || key === "MIXED") {
    cursor.take();
    if (!atLiteral(cursor)) cursor.expected("a mask, such as B'10000000' or X'80'");
    return { kind: "bits", test: key, mask: parseLiteral(cursor) };
  }
  const comparison = parseComparison(cursor);
  const what = "a literal or a field name";
  const other = atLiteral(cursor) ? parseLiteral(cursor) : parseOperand(cursor, what);
  return { kind: "compare", comparison, other };
}

function parseClass(cursor: Cursor): PredicateTail {
  if (cursor.accept("NULL")) return { kind: "null" };
  return cursor.accept("NUMERIC") ? { kind: "numeric" } : cursor.expected("NULL or NUMERIC");
}

function parseMembership(cursor: Cursor): PredicateTail {
  if (cursor.accept("LIKE")) return { kind: "like", pattern: parseText(cursor) };
  if (cursor.accept("ACSLIKE")) return { kind: "acslike", pattern: parseText(cursor) };
  if (!cursor.accept("IN")) cursor.expected("IN, LIKE or ACSLIKE");
  cursor.expect("(");
  const limit = { count: MAX_IN_VALUES, message: messages.tooManyValues };
  const values = parseList(cursor, parseLiteral, { limit });
  if (!cursor.accept(")")) cursor.expected('"," or ")"');
  return { kind: "in", values };
}

function parseComparison(cursor: Cursor): ComparisonSyntax {
  const token = cursor.peek();
  const key = token.key === "!=" ? "<>" : token.key;
  if (!isComparison(key)) cursor.expected("a test, such as =, <, IN, LIKE or IS", HINTS.get(key));
  cursor.take();
  if (token.key === "!=") cursor.noteExtension("!=", token);
  return key;
}

function isComparison(key: string): key is ComparisonSyntax {
  return Object.hasOwn(MIRRORED, key);
}
