import * as messages from "../../diagnostics/messages/syntax.ts";
import { parseSubquery } from "../expressions/subqueries.ts";
import { parseName } from "../items.ts";
import { atCertainClause } from "../keywords.ts";
import { isName } from "../lexer.ts";
import { parseList } from "../lists.ts";
import type { Parser } from "../parser.ts";
import type { NamedQuery, Query, QueryClauses, SetOperation, StatementSyntax } from "../tree.ts";
import { acceptColumnNames } from "./aliases.ts";
import { parseClauses, type Tail } from "./clauses.ts";
import { parseSelect } from "./select.ts";

type SetOperator = SetOperation["operator"];

/** The query of a statement, with its output clauses. */
export function parseOuterQuery(parser: Parser): Omit<StatementSyntax, "isClassic"> {
  parser.sourceCount = 0;
  const tail = newTail(false);
  return { query: parseWhole(parser, tail), ...tail.output };
}

/** A query up to its closing parenthesis. Its `first` operand may have been read already. */
export function parseInnerQuery(parser: Parser, first?: Query): Query {
  return parseWhole(parser, newTail(true), first);
}

function newTail(isInParentheses: boolean): Tail {
  return { isInParentheses, query: {}, output: {}, places: new Map() };
}

function parseWhole(parser: Parser, tail: Tail, first?: Query): Query {
  const start = first?.span ?? parser.peek();
  if (!first && parser.at("WITH")) tail.query.with = parseWith(parser);
  const parseIntersection = (given?: Query) =>
    parseRuns(parser, tail, ["INTERSECT"], parseOperand(parser, tail, given), () =>
      parseOperand(parser, tail),
    );
  const query = parseRuns(
    parser,
    tail,
    ["UNION", "EXCEPT"],
    parseIntersection(first),
    parseIntersection,
  );

  if (!hasClauses(tail.query)) return query;
  if (!hasClauses(query)) return { ...query, ...tail.query };
  return {
    kind: "set",
    operator: "UNION ALL",
    operands: [query],
    ...tail.query,
    span: parser.spanFrom(start),
  };
}

function hasClauses(query: QueryClauses): boolean {
  return (query.with ?? query.orderBy ?? query.limit ?? query.offset) !== undefined;
}

/** Reads operators that bind alike, from left to right. Each run of one becomes one node. */
function parseRuns(
  parser: Parser,
  tail: Tail,
  keys: readonly string[],
  first: Query,
  parseNext: () => Query,
): Query {
  let query = first;
  let run: { readonly operator: SetOperator; readonly operands: Query[] } | undefined;
  while (keys.includes(parser.peek().key)) {
    const operator = parseOperator(parser, tail);
    if (run?.operator !== operator) run = { operator, operands: [query] };
    run.operands.push(parseNext());
    query = { kind: "set", ...run, span: parser.spanFrom(first.span) };
  }
  return query;
}

function parseOperator(parser: Parser, tail: Tail): SetOperator {
  parser.leaveClassic();
  const keyword = parser.peek();
  for (const [name, span] of tail.places) {
    const clause = name === "ORDER" ? "ORDER BY" : name;
    parser.diagnostics.report(messages.clauseBeforeSetOperator(clause, keyword.key), span);
  }
  tail.places.clear();
  if (keyword.key !== "UNION" && parser.peek(1).key === "ALL") parser.expected("UNION ALL");
  parser.take();
  const operator = parser.accept("ALL") ? "UNION ALL" : (keyword.key as SetOperator);
  if (operator !== "UNION ALL") parser.accept("DISTINCT");
  parser.noteNewForm(operator, keyword);
  return operator;
}

function parseOperand(parser: Parser, tail: Tail, given?: Query): Query {
  const first = parser.peek();
  if (given || parser.at("(")) {
    const query = given ?? parseSubquery(parser, "a query in parentheses");
    parseClauses(parser, tail);
    return query;
  }
  // An empty union stands in for a SELECT that has an error.
  return (
    parseSelect(parser, tail) ?? {
      kind: "set",
      operator: "UNION",
      operands: [],
      span: parser.spanFrom(first),
    }
  );
}

function parseWith(parser: Parser): NamedQuery[] {
  if (parser.at("WITH", "RECURSIVE") && isName(parser.peek(2)) && parser.peek(2).key !== "AS") {
    parser.expected("SELECT");
  }
  parser.noteNewForm("WITH", parser.take());
  return parseList(parser, parseNamedQuery);
}

function parseNamedQuery(parser: Parser): NamedQuery {
  const first = parser.peek();
  if (!isName(first) || atCertainClause(parser)) parser.expected("a name for the query");
  const name = parseName(parser, "a name for the query").toUpperCase();
  const columns = acceptColumnNames(parser);
  parser.expect("AS");
  return { name, columns, query: parseSubquery(parser), span: parser.spanOf(first) };
}
