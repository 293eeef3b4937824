import type { Diagnostics, SourceFile, Span } from "../diagnostics/diagnostic.ts";
import * as messages from "../diagnostics/messages/syntax.ts";
import { LimitPassed } from "./cursor.ts";
import { parseDeclarations } from "./declarations.ts";
import { parseExpression } from "./expressions/operators.ts";
import { atWith } from "./keywords.ts";
import { Parser } from "./parser.ts";
import { parseInnerQuery, parseOuterQuery } from "./queries/query.ts";
import type { Expression, QuerySyntax, StatementSyntax } from "./tree.ts";

/** Reports every syntax error, and gives a tree only if there is none. */
export function parseQuery(file: SourceFile, diagnostics: Diagnostics): QuerySyntax | undefined {
  return parse({ file, start: 0, end: file.text.length }, diagnostics, (parser) => {
    while (parser.accept(";"));
    const parameters = parseDeclarations(parser);
    const statements = parseStatements(parser);
    return { file, parameters, statements, extensions: parser.extensions };
  });
}

/** Parses the expression at the start of some text, and tells where it ends. */
export function parseLoneExpression(
  span: Span,
  diagnostics: Diagnostics,
): { syntax: Expression; end: number } | undefined {
  return parse(span, diagnostics, (parser) => {
    const read = () => ({ syntax: parseExpression(parser), end: parser.spanFrom(span).end });
    return parser.attempt(read, () => true);
  });
}

function parse<T>(span: Span, diagnostics: Diagnostics, read: (parser: Parser) => T) {
  const errorsBefore = diagnostics.errorCount;
  const rules = { expression: parseExpression, query: parseInnerQuery };
  try {
    const parsed = read(new Parser(span, diagnostics, rules));
    return diagnostics.errorCount > errorsBefore ? undefined : parsed;
  } catch (error) {
    if (error instanceof LimitPassed) return undefined;
    throw error;
  }
}

function parseStatements(parser: Parser): StatementSyntax[] {
  const statements: StatementSyntax[] = [];
  do {
    const first = parser.peek();
    const statement = parser.attempt(
      () => parseStatement(parser),
      () => parser.peek() !== first && (parser.at("SELECT") || parser.at(";") || atWith(parser)),
    );
    if (statement) statements.push(statement);
    while (parser.accept(";"));
  } while (parser.peek().kind !== "end");
  return statements;
}

/**
 * No word is reserved, so a text such as `SELECT DISTINCT(1)` has two readings. The classic one is
 * tried first, and so no newer form can change what a classic statement means.
 */
function parseStatement(parser: Parser): StatementSyntax | undefined {
  const first = parser.peek();
  if (parser.at("DECLARE")) parser.fail(messages.lateDeclaration(), parser.spanOf(first));
  const classic = parser.classically(() => parseOuterQuery(parser));
  if (classic) return { ...classic, isClassic: true };

  const noted = parser.extensions.length;
  const statement = parseOuterQuery(parser);
  // A few statements are new only by their parentheses, or by a field named like a keyword.
  if (parser.extensions.length === noted) parser.noteNewForm("this form of statement", first);
  return statement && { ...statement, isClassic: false };
}
