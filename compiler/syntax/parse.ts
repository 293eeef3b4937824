import type { Diagnostics, SourceFile, Span } from "../diagnostics/diagnostic.ts";
import { parseClause } from "./clauses.ts";
import { Cursor, LimitPassed } from "./cursor.ts";
import { atBoundary } from "./keywords.ts";
import { parseSelectList } from "./select-list.ts";
import { atJoin, parseJoin, parseSource } from "./sources.ts";
import type { Clauses, QuerySyntax, SourceSyntax, StatementSyntax } from "./tree.ts";

/** Reports every syntax error, and gives a tree only if there is none. */
export function parseQuery(file: SourceFile, diagnostics: Diagnostics): QuerySyntax | undefined {
  const errorsBefore = diagnostics.errorCount;
  const cursor = new Cursor({ file, start: 0, end: file.text.length }, diagnostics);
  try {
    const statements = parseStatements(cursor);
    if (diagnostics.errorCount > errorsBefore) return undefined;
    return { file, statements, extensions: cursor.extensions };
  } catch (error) {
    if (error instanceof LimitPassed) return undefined;
    throw error;
  }
}

function parseStatements(cursor: Cursor): StatementSyntax[] {
  const statements: StatementSyntax[] = [];
  while (cursor.accept(";"));
  do {
    const statement = cursor.attempt(
      () => parseStatement(cursor),
      () => cursor.at("SELECT"),
    );
    if (statement) statements.push(statement);
    while (cursor.accept(";"));
  } while (cursor.peek().kind !== "end");
  return statements;
}

function parseStatement(cursor: Cursor): StatementSyntax | undefined {
  const clause = <T>(parse: (cursor: Cursor) => T) =>
    cursor.attempt(
      () => parse(cursor),
      () => atBoundary(cursor),
    );

  cursor.expect("SELECT");
  const select = clause(parseSelectList);
  // When something stray comes first, FROM is found on the second try.
  const from = clause(parseFrom) ?? (cursor.at("FROM") ? clause(parseFrom) : undefined);
  const join = atJoin(cursor) ? clause(parseJoin) : undefined;

  const clauses: Clauses = {};
  const seen = new Map<string, Span>();
  while (cursor.peek().kind !== "end" && !cursor.at(";") && !cursor.at("SELECT")) {
    Object.assign(
      clauses,
      clause(() => parseClause(cursor, seen)),
    );
  }
  return select && from && { select, from, join, ...clauses };
}

function parseFrom(cursor: Cursor): SourceSyntax {
  const isName = cursor.peek().kind === "word" && !atBoundary(cursor);
  const hint = ["+", "-", "*", "/", "|"].includes(cursor.peek().key)
    ? "a column is a field or an aggregate: there is no arithmetic"
    : undefined;
  cursor.expect("FROM", isName ? "commas separate the selected items, and AS names one" : hint);
  return parseSource(cursor);
}
