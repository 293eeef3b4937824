import { unsupported } from "../../diagnostics/messages/syntax.ts";
import { parseCondition } from "../expressions/operators.ts";
import { operation } from "../expressions/operation.ts";
import { atRestOfQuery, parseSubquery } from "../expressions/subqueries.ts";
import { parseField } from "../items.ts";
import { atSubquery } from "../keywords.ts";
import { parseList } from "../lists.ts";
import type { Parser } from "../parser.ts";
import type { DerivedTable, Expression, FromSyntax, JoinSyntax, Query } from "../tree.ts";
import { acceptBareAlias, acceptColumnNames, parseAlias } from "./aliases.ts";
import { acceptBeforeName, atUnnest, parseSource, parseUnnest } from "./sources.ts";

const JOIN_TYPES = new Map<string, JoinSyntax["type"]>([
  ["JOIN", "inner"],
  ["INNER", "inner"],
  ["LEFT", "left"],
  ["RIGHT", "right"],
  ["FULL", "full"],
  ["CROSS", "cross"],
]);

const EVERY_ELEMENT = "every element has its record, so write CROSS JOIN or LEFT JOIN";

/** All that follows FROM, up to the first clause. */
export function parseSources(parser: Parser): FromSyntax {
  let left = parseJoins(parser, parseTable(parser));
  while (parser.at(",")) {
    const comma = parser.take();
    parser.noteNewForm("a comma between sources", comma);
    // An UNNEST belongs to all that stands before it, so there a comma binds as JOIN does.
    const right = atUnnest(parser)
      ? parseUnnest(parser)
      : parseJoins(parser, parseTable(parser), atJoinOfUnnest);
    const span = parser.spanOf(comma);
    left = parseJoins(parser, { kind: "join", type: "comma", left, right, span });
  }
  return left;
}

function parseJoins(parser: Parser, left: FromSyntax, stops?: (parser: Parser) => boolean) {
  while (atJoin(parser) && !stops?.(parser)) left = parseJoin(parser, left);
  return left;
}

function atJoinOfUnnest(parser: Parser): boolean {
  const words = [0, 1, 2].findIndex((distance) => parser.peek(distance).key === "JOIN") + 1;
  return words > 0 && atUnnest(parser, words);
}

export function atJoin(parser: Parser): boolean {
  return JOIN_TYPES.has(parser.peek().key) && !parser.at("CROSS", "APPLY");
}

function parseJoin(parser: Parser, left: FromSyntax): JoinSyntax {
  const first = parser.take();
  const type = JOIN_TYPES.get(first.key) ?? "inner";
  if (type !== "inner" && type !== "cross") parser.accept("OUTER");
  if (first.key !== "JOIN") parser.expect("JOIN");
  const span = parser.spanFrom(first);
  if (type === "cross") parser.noteNewForm("CROSS JOIN", first);
  else if (left.kind === "join") parser.noteNewForm("a second JOIN", first);
  acceptBeforeName(parser, "FROM");
  const right = atUnnest(parser) ? parseUnnest(parser) : parseTable(parser);
  const isUnnest = right.kind === "unnest";
  if (isUnnest && (type === "right" || type === "full"))
    parser.fail(unsupported(`${first.key} JOIN UNNEST`, EVERY_ELEMENT), span);
  if (type === "cross" || (isUnnest && !parser.at("ON")))
    return { kind: "join", type, left, right, span };
  parser.expect("ON", "a join has a condition, as in ON A.VOLSER = B.VOLSER; CROSS JOIN has none");
  return { kind: "join", type, left, right, on: parseOn(parser), span };
}

function parseOn(parser: Parser): Expression {
  const first = parser.peek();
  if (parser.isClassic) {
    const terms = parseList(parser, parseEquality, { separator: "AND" });
    return terms.length === 1 ? terms[0] : operation(parser, "AND", terms, first);
  }
  const on = parseCondition(parser);
  const terms = on.kind === "operation" && on.operator === "AND" ? on.operands : [on];
  if (!terms.every(isEquality))
    parser.noteNewForm("a condition in ON other than equal fields", first);
  return on;
}

function parseEquality(parser: Parser): Expression {
  const left = parseField(parser);
  parser.expect("=");
  return operation(parser, "=", [left, parseField(parser)], left.span);
}

function isEquality(term: Expression): boolean {
  if (term.kind !== "operation" || term.operator !== "=") return false;
  return term.operands.every(({ kind }) => kind === "field");
}

/** One side of a join. */
function parseTable(parser: Parser): FromSyntax {
  const first = parser.peek();
  if (parser.at("LATERAL", "(", "SELECT")) parser.expected("a data set name");
  if (!parser.isClassic && parser.at("(", "VALUES", "(")) {
    parser.take();
    parser.expected("a data set name");
  }
  if (atSubquery(parser)) return parseDerivedTable(parser, parseSubquery(parser), first);
  if (!atNestedTable(parser)) return parseSource(parser);
  return parser.nested(() => {
    parser.take();
    const inner = parseSources(parser);
    const isQuery = inner.kind === "derived" && !inner.alias && atRestOfQuery(parser);
    const query = isQuery ? parser.rules.query(parser, inner.query) : undefined;
    parser.expect(")");
    parser.noteNewForm("a source in parentheses", first);
    return query ? parseDerivedTable(parser, query, first) : inner;
  });
}

/** Whether the parentheses that come next hold a join or more parentheses, not a list of data sets. */
function atNestedTable(parser: Parser): boolean {
  if (parser.isClassic || !parser.at("(")) return false;
  for (let distance: number | undefined = 1; distance !== undefined;) {
    const { key, kind } = parser.peek(distance);
    const before = parser.peek(distance - 1).key;
    if (kind === "end" || [")", ";", "SELECT"].includes(key)) return false;
    if (key === "(" && (before === "(" || before === ",")) return true;
    if (
      key === "JOIN" &&
      before !== "." &&
      ![")", ",", "."].includes(parser.peek(distance + 1).key)
    )
      return true;
    distance = key === "(" ? parser.pastParentheses(distance) : distance + 1;
  }
  return false;
}

/** Reads what follows the query, whose opening parenthesis is `first`. */
function parseDerivedTable(
  parser: Parser,
  query: Query,
  first: { readonly start: number },
): DerivedTable {
  const span = parser.spanFrom(first);
  const alias = parser.accept("AS") ? parseAlias(parser) : acceptBareAlias(parser, true);
  return { kind: "derived", query, alias, columns: alias && acceptColumnNames(parser), span };
}
