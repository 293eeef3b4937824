import type { Span } from "../diagnostics/diagnostic.ts";
import { suggest } from "../text/suggest.ts";
import type { Cursor } from "./cursor.ts";
import { parseDataset } from "./datasets.ts";
import { parseCondition } from "./expressions.ts";
import { parseFormatOptions } from "./format-options.ts";
import { parseField, parseItem } from "./items.ts";
import { isDigits } from "./lexer.ts";
import { parseList } from "./lists.ts";
import { parseLiteral, parseWholeNumber } from "./literals.ts";
import { atJoin, parseJoin } from "./sources.ts";
import { parseTemplate } from "./template.ts";
import type { Clauses, KeySyntax, OrderSyntax } from "./tree.ts";
import * as messages from "../diagnostics/messages/syntax.ts";

/** Reads what follows a clause's keywords, which are at `span`. */
type ClauseParser = (cursor: Cursor, span: Span) => Clauses;

const CLAUSES: Readonly<Record<string, ClauseParser>> = {
  FROMKEY: (cursor) => ({ fromKey: parseKey(cursor) }),
  TOKEY: (cursor) => ({ toKey: parseKey(cursor) }),
  WHERE: (cursor) => ({ where: parseCondition(cursor) }),
  GROUP: (cursor, span) => ({ groupBy: { items: parseBy(cursor, parseItem), span } }),
  HAVING: (cursor, span) => ({ having: { condition: parseCondition(cursor), span } }),
  ORDER: (cursor) => ({ orderBy: parseOrder(cursor) }),
  LIMIT: (cursor, span) => ({ limit: parseLimit(cursor, span) }),
  CREATE: (cursor) => ({ create: parseDataset(cursor) }),
  "FORMAT OPTIONS": (cursor) => ({ options: parseFormatOptions(cursor) }),
  "FORMAT FOLLOWS": (cursor, span) => ({ template: parseTemplate(cursor, span) }),
};

const KEYWORDS = [...Object.keys(CLAUSES), "FORMAT", "SELECT", "USING", "JOIN", "AND", "OR"];

/** One clause. `seen` has the places of the statement's earlier ones. */
export function parseClause(cursor: Cursor, seen: Map<string, Span>): Clauses {
  const first = cursor.peek();
  const name = first.key === "FORMAT" ? `FORMAT ${cursor.peek(1).key}` : first.key;
  if (!Object.hasOwn(CLAUSES, name)) return refuseClause(cursor);
  for (const word of name.split(" ")) cursor.expect(word);

  const span = cursor.spanFrom(first);
  const earlier = seen.get(name);
  if (earlier) {
    const related = { span: earlier, text: "the first is here" };
    cursor.diagnostics.report(messages.givenTwice(name), span, related);
  } else seen.set(name, span);
  return CLAUSES[name](cursor, span);
}

function refuseClause(cursor: Cursor): Clauses {
  const token = cursor.peek();
  if (atJoin(cursor)) {
    cursor.diagnostics.report(messages.misplacedJoin(), cursor.spanOf(token));
    parseJoin(cursor);
    return {};
  }
  if (cursor.accept("FORMAT")) cursor.expected("OPTIONS or FOLLOWS");
  if (token.key === "FROM") {
    cursor.take();
    cursor.fail(messages.givenTwice("FROM"), cursor.spanOf(token));
  }
  return cursor.expected("a clause or the end of the statement", hintFor(token.kind, token.key));
}

function hintFor(kind: string, key: string): string | undefined {
  if (key === ",")
    return "no comma parts clauses, conditions or sources: use AND, a list such as (A B), or JOIN";
  if (kind === "text") return "text has only its quotes; X'C1' is hex, and IN tests several values";
  if (kind !== "word") return undefined;
  if (key === "USING" || key === "AS") return `${key} goes right after the name of its source`;
  if (key === "AND" || key === "OR") return `${key} joins the conditions of WHERE or HAVING`;
  const meant = suggest(key, KEYWORDS);
  return meant
    ? `did you mean ${meant}?`
    : "is a comma, AND or AS missing, or a name split in two?";
}

function parseKey(cursor: Cursor): KeySyntax {
  const field = parseField(cursor);
  cursor.expect("=", "FROMKEY and TOKEY take =, and both include that value");
  return { field, value: parseLiteral(cursor) };
}

function parseBy<T>(cursor: Cursor, parse: (cursor: Cursor) => T): T[] {
  cursor.expect("BY");
  return parseList(cursor, parse);
}

function parseOrder(cursor: Cursor): OrderSyntax {
  return { distinct: cursor.accept("DISTINCT"), keys: parseBy(cursor, parseSortKey) };
}

function parseSortKey(cursor: Cursor): OrderSyntax["keys"][number] {
  if (isDigits(cursor.peek())) cursor.expected("a field name", "name the column, not its position");
  const item = parseItem(cursor);
  const token = cursor.peek();
  if (["A", "D", "ASC", "DESC"].includes(token.key)) cursor.take();
  if (token.key === "ASC" || token.key === "DESC") cursor.noteExtension(token.key, token);
  return { item, descending: token.key === "D" || token.key === "DESC" };
}

function parseLimit(cursor: Cursor, keyword: Span): number {
  cursor.noteExtension("LIMIT", keyword);
  return parseWholeNumber(cursor, "a number of rows");
}
