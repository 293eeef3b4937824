import type { Cursor } from "./cursor.ts";
import { resumesAt } from "./lists.ts";
import { atFieldNamedNot, parsePredicate } from "./predicates.ts";
import type { ConditionSyntax } from "./tree.ts";

/** The higher its power, the tighter an operator binds. */
const INFIX = new Map<string, { readonly kind: "and" | "or"; readonly power: number }>([
  ["OR", { kind: "or", power: 1 }],
  ["AND", { kind: "and", power: 2 }],
]);
const NOT_POWER = 3;

/** Stands in for a term with an error, so that the terms after it are still read. */
const FAULTY: ConditionSyntax = { kind: "and", terms: [] };

/** Pratt's loop. A chain of one operator becomes one node, so its length costs no stack. */
export function parseCondition(cursor: Cursor, minimumPower = 0): ConditionSyntax {
  let left = cursor.attempt(() => parsePrefix(cursor), resumesAt(cursor, ["AND", "OR"])) ?? FAULTY;
  for (;;) {
    const { key } = cursor.peek();
    const operator = INFIX.get(key);
    if (!operator || operator.power <= minimumPower) return left;
    const terms = [left];
    while (cursor.accept(key)) terms.push(parseCondition(cursor, operator.power));
    left = { kind: operator.kind, terms };
  }
}

function parsePrefix(cursor: Cursor): ConditionSyntax {
  if (cursor.at("(")) return cursor.nested(() => parseParenthesized(cursor));
  if (!cursor.at("NOT") || atFieldNamedNot(cursor)) return parsePredicate(cursor);
  cursor.take();
  const parseTerm = () => parseCondition(cursor, NOT_POWER);
  // NOT and its parentheses are one level.
  return { kind: "not", term: cursor.at("(") ? parseTerm() : cursor.nested(parseTerm) };
}

function parseParenthesized(cursor: Cursor): ConditionSyntax {
  cursor.take();
  const condition = parseCondition(cursor);
  if (!cursor.accept(")")) cursor.expected('AND, OR or ")"');
  return condition;
}
