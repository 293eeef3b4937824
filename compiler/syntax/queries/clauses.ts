import type { Span } from "../../diagnostics/diagnostic.ts";
import * as messages from "../../diagnostics/messages/syntax.ts";
import { suggest } from "../../text/suggest.ts";
import { parseCondition, parseValue } from "../expressions/operators.ts";
import { subscriptsAt } from "../fallbacks.ts";
import { parseField } from "../items.ts";
import { atAnyBoundary, atWith, SET_OPERATORS } from "../keywords.ts";
import type { Token } from "../lexer.ts";
import { parseList } from "../lists.ts";
import { parseLiteral, parseWholeNumber } from "../literals.ts";
import { parseFormatOptions } from "../output/format-options.ts";
import { parseTemplate } from "../output/template.ts";
import type { Parser } from "../parser.ts";
import type {
  Expression,
  KeySyntax,
  OrderSyntax,
  OutputClauses,
  QueryClauses,
  SelectClauses,
  SortKeySyntax,
} from "../tree.ts";
import { parseDataset } from "./datasets.ts";
import { atJoin } from "./joins.ts";

/** Each reads what follows its clause's keywords, which are at `span`. */
type ClauseParsers<Clauses> = Readonly<Record<string, (parser: Parser, span: Span) => Clauses>>;

const SELECT_CLAUSES: ClauseParsers<SelectClauses> = {
  FROMKEY: (parser) => ({ fromKey: parseKey(parser) }),
  TOKEY: (parser) => ({ toKey: parseKey(parser) }),
  WHERE: (parser) => ({ where: parseCondition(parser) }),
  GROUP: (parser, span) => ({ groupBy: { items: parseBy(parser, parseGroupKey), span } }),
  HAVING: (parser, span) => ({ having: { condition: parseCondition(parser), span } }),
};

const QUERY_CLAUSES: ClauseParsers<QueryClauses> = {
  ORDER: (parser) => ({ orderBy: parseOrder(parser) }),
  LIMIT: (parser, span) => ({ limit: parseLimit(parser, span) }),
  OFFSET: (parser, span) => ({ offset: parseOffset(parser, span) }),
};

const OUTPUT_CLAUSES: ClauseParsers<OutputClauses> = {
  CREATE: (parser) => ({ create: parseDataset(parser) }),
  "FORMAT OPTIONS": (parser) => ({ options: parseFormatOptions(parser) }),
  "FORMAT FOLLOWS": (parser, span) => ({ template: parseTemplate(parser, span) }),
};

const KEYWORDS = [
  ...Object.keys({ ...SELECT_CLAUSES, ...QUERY_CLAUSES, ...OUTPUT_CLAUSES }),
  ...SET_OPERATORS,
  ..."FORMAT SELECT USING JOIN AND OR BETWEEN LIKE".split(" "),
];

/** The clauses read so far that apply to a whole query, whichever SELECT they follow. */
export interface Tail {
  readonly isInParentheses: boolean;
  readonly query: QueryClauses;
  readonly output: OutputClauses;
  /** Where each of these clauses is. */
  readonly places: Map<string, Span>;
}

/** Reads clauses in any order. `select` takes those of one SELECT, if they follow one. */
export function parseClauses(parser: Parser, tail: Tail, select?: SelectClauses): void {
  const places = new Map<string, Span>();
  const parseClause = () => {
    const first = parser.peek();
    const name = first.key === "FORMAT" ? `FORMAT ${parser.peek(1).key}` : first.key;
    const parseInto = <T extends object>(
      clauses: T,
      parsers: ClauseParsers<T>,
      seen: Map<string, Span>,
    ) => Object.assign(clauses, parsers[name](parser, parseKeywords(parser, name, seen)));

    if (select && Object.hasOwn(SELECT_CLAUSES, name)) parseInto(select, SELECT_CLAUSES, places);
    else if (Object.hasOwn(QUERY_CLAUSES, name)) parseInto(tail.query, QUERY_CLAUSES, tail.places);
    else if (Object.hasOwn(OUTPUT_CLAUSES, name)) {
      if (tail.isInParentheses)
        parser.diagnostics.report(messages.outputInSubquery(name), parser.spanOf(first));
      parseInto(tail.output, OUTPUT_CLAUSES, tail.places);
    } else refuseClause(parser, tail);
  };
  while (!atEnd(parser, tail)) attemptClause(parser, tail, parseClause, parser.peek());
}

/** After an error, this skips to the next clause. It always gets past the token `stuck`. */
export function attemptClause<T>(
  parser: Parser,
  tail: Tail,
  parse: () => T,
  stuck?: Token,
): T | undefined {
  const atClose = (open: number) => tail.isInParentheses && open <= 0 && parser.at(")");
  return parser.attempt(
    parse,
    (open) => parser.peek() !== stuck && (atAnyBoundary(parser) || atClose(open)),
  );
}

function atEnd(parser: Parser, { isInParentheses }: Tail): boolean {
  const { key, kind } = parser.peek();
  if (kind === "end" || key === ";" || key === "SELECT" || SET_OPERATORS.includes(key)) return true;
  return isInParentheses ? key === ")" : key === "DECLARE" || atWith(parser);
}

function parseKeywords(parser: Parser, name: string, seen: Map<string, Span>): Span {
  const first = parser.peek();
  for (const word of name.split(" ")) parser.expect(word);
  const span = parser.spanFrom(first);
  const earlier = seen.get(name);
  if (earlier) {
    const related = { span: earlier, text: "the first is here" };
    parser.diagnostics.report(messages.givenTwice(name), span, related);
  } else seen.set(name, span);
  return span;
}

function refuseClause(parser: Parser, { isInParentheses }: Tail): never {
  const token = parser.peek();
  if (atJoin(parser)) parser.fail(messages.misplacedJoin(), parser.spanOf(token));
  if (token.key === "FROM") parser.fail(messages.givenTwice("FROM"), parser.spanOf(token));
  if (parser.accept("FORMAT")) parser.expected("OPTIONS or FOLLOWS");
  parser.expected(
    `a clause or ${isInParentheses ? '")"' : "the end of the statement"}`,
    hintFor(token),
  );
}

function hintFor({ kind, key }: Token): string | undefined {
  if (key === ",") return "no comma parts clauses or conditions: use AND";
  if (key === "¬" || key === "^") return "not equal is written <>";
  if (kind === "text") return "text has only its quotes; X'C1' is hex, and IN tests several values";
  if (kind !== "word") return undefined;
  if (Object.hasOwn(SELECT_CLAUSES, key)) return `${key} goes inside the parentheses of its SELECT`;
  if (key === "USING" || key === "AS") return `${key} goes right after the name of its source`;
  if (key === "ON") return "ON follows the source of a JOIN; a comma and CROSS JOIN take none";
  if (key === "AND" || key === "OR") return `${key} joins the conditions of WHERE or HAVING`;
  const meant = suggest(key, KEYWORDS);
  return meant && meant !== key
    ? `did you mean ${meant}?`
    : "is a comma, AND or AS missing, or a name split in two?";
}

function parseKey(parser: Parser): KeySyntax {
  const field = parseField(parser);
  parser.expect("=", "FROMKEY and TOKEY take =, and both include that value");
  if (parser.at(":")) parser.expected("a literal", "test a parameter in WHERE");
  return { field, value: parseLiteral(parser) };
}

function parseBy<T>(parser: Parser, parse: (parser: Parser) => T): T[] {
  parser.expect("BY");
  return parseList(parser, parse);
}

function parseGroupKey(parser: Parser): Expression {
  const hasLevels =
    parser.at("GROUPING", "SETS") || parser.at("ROLLUP", "(") || parser.at("CUBE", "(");
  if (hasLevels && !subscriptsAt(parser)) parser.expected("a field name");
  return parseValue(parser, "in GROUP BY");
}

function parseOrder(parser: Parser): OrderSyntax {
  return { distinct: parser.accept("DISTINCT"), keys: parseBy(parser, parseSortKey) };
}

function parseSortKey(parser: Parser): SortKeySyntax {
  const item = parseValue(parser, "in ORDER BY");
  const token = parser.peek();
  if (["A", "D", "ASC", "DESC"].includes(token.key)) parser.take();
  if (token.key === "ASC" || token.key === "DESC") parser.noteExtension(token.key, token);
  const key = { item, descending: token.key === "D" || token.key === "DESC" };

  const keyword = parser.peek();
  if (!parser.accept("NULLS")) return key;
  const end =
    ["FIRST", "LAST"].find((word) => parser.accept(word)) ?? parser.expected("FIRST or LAST");
  parser.noteNewForm(`NULLS ${end}`, keyword);
  return { ...key, nulls: end === "FIRST" ? "first" : "last" };
}

function parseLimit(parser: Parser, keyword: Span): number {
  parser.noteExtension("LIMIT", keyword);
  const count = parseWholeNumber(parser, "a number of rows");
  if (parser.at(",")) parser.expected("the end of LIMIT", "to skip rows, write LIMIT n OFFSET m");
  return count;
}

function parseOffset(parser: Parser, keyword: Span): number {
  parser.noteNewForm("OFFSET", keyword);
  return parseWholeNumber(parser, "a number of rows");
}
