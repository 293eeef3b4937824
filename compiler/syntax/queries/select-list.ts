import * as messages from "../../diagnostics/messages/syntax.ts";
import { ANY_UNIT } from "../expressions/intervals.ts";
import { isBare } from "../expressions/new-uses.ts";
import { parseValue } from "../expressions/operators.ts";
import { TEST_KEYS } from "../expressions/tests.ts";
import { parseName } from "../items.ts";
import { acceptBeforeOperand, atCertainClause } from "../keywords.ts";
import { isDigits, isName } from "../lexer.ts";
import { MAX_COLUMNS } from "../limits.ts";
import { parseList } from "../lists.ts";
import type { Parser } from "../parser.ts";
import type { SelectedItem, SelectList, SelectSyntax, Wildcard } from "../tree.ts";

/** Before one of these, `*` is today. */
const AFTER_TODAY = new Set(["+", "-", "||", "AS", ...TEST_KEYS]);

const NO_BARE_NAMES = new Set("AS FROM END NULL ISNULL NOTNULL DISTINCT ASC DESC".split(" "));

/** All between SELECT and FROM. */
export function parseSelection(parser: Parser): Pick<SelectSyntax, "distinct" | "select"> {
  const first = parser.peek();
  if (parser.at("DISTINCT", "ON", "(") || (parser.at("TOP") && isDigits(parser.peek(1)))) {
    parser.expected("a field name");
  }
  const distinct = acceptBeforeOperand(parser, "DISTINCT");
  const mayBeAll = parser.peek(1).kind !== "symbol" || parser.at("ALL", "*", "FROM");
  if (distinct || (mayBeAll && acceptBeforeOperand(parser, "ALL"))) {
    parser.noteNewForm(`SELECT ${first.key}`, first);
  }
  return { distinct, select: parseSelectList(parser) };
}

function parseSelectList(parser: Parser): SelectList {
  const first = parser.peek();
  if (atStar(parser) && !parser.at("*", ",")) {
    parser.take();
    const kind = parser.accept("DUMP") ? "dump" : "star";
    if (parser.at(",")) parser.expected("FROM", "*DUMP stands alone");
    return { kind, span: parser.spanFrom(first) };
  }
  const limit = { count: MAX_COLUMNS, message: messages.tooManyItems };
  const items = parseList(parser, parseSelectedItem, { limit });
  return { kind: "items", items, span: parser.spanFrom(first) };
}

function atStar(parser: Parser): boolean {
  return parser.at("*") && !AFTER_TODAY.has(parser.peek(1).key);
}

/**
 * Takes a word for a column's name only if the item ends there, so that a misspelt FROM is not one.
 * Nor is a word that other dialects read as part of the item, as in `D + 3 MONTHS` and `1.E5`.
 */
function atBareName(parser: Parser): boolean {
  const first = parser.peek();
  if (parser.isClassic || !isName(first) || parser.touches) return false;
  if (NO_BARE_NAMES.has(first.key) || ANY_UNIT.test(first.key)) return false;
  return [",", "FROM"].includes(parser.peek(1).key);
}

function parseSelectedItem(parser: Parser): SelectedItem | Wildcard {
  const first = parser.peek();
  if (atStar(parser)) {
    parser.noteNewForm("* beside other items", parser.take());
    return { kind: "wildcard", span: parser.spanOf(first) };
  }
  const item = parseValue(parser, "in the select list");
  if (item.kind === "field" && isBare(parser, item) && parser.accept(".")) {
    parser.expect("*");
    parser.noteExtension("ALIAS.* or GROUP.*", first);
    return { kind: "wildcard", of: item, span: parser.spanFrom(first) };
  }
  const keyword = parser.peek();
  if (atBareName(parser)) {
    const alias = parseName(parser, "a column name");
    parser.noteNewForm("a column name without AS", keyword);
    const bareAlias = parser.spanOf(keyword);
    return { kind: "item", item, alias, bareAlias, span: parser.spanFrom(first) };
  }
  if (!parser.accept("AS")) return { kind: "item", item, span: parser.spanFrom(first) };
  if (atCertainClause(parser)) parser.expected("a column name");
  const alias = parseName(parser, "a column name");
  parser.noteExtension("AS on a selected item", keyword);
  return { kind: "item", item, alias, span: parser.spanFrom(first) };
}
