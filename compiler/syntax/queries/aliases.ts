import { suggest } from "../../text/suggest.ts";
import type { Cursor } from "../cursor.ts";
import { parseName } from "../items.ts";
import { atCertainClause, mayFollowSource, SET_OPERATORS } from "../keywords.ts";
import { isName } from "../lexer.ts";
import type { ColumnName, SourceSyntax } from "../tree.ts";
import { unsupportedFormAt } from "../unsupported.ts";

type Alias = SourceSyntax["alias"];

export function parseAlias(cursor: Cursor): Alias {
  const first = cursor.peek();
  if (atCertainClause(cursor) && cursor.peek(1).key !== "USING") cursor.expected("an alias");
  return { name: parseName(cursor, "an alias").toUpperCase(), span: cursor.spanFrom(first) };
}

/** Takes an alias without AS only if what follows is valid, so that a misspelt keyword is not one. */
export function acceptBareAlias(cursor: Cursor, mayHaveColumns = false): Alias {
  const first = cursor.peek();
  if (cursor.isClassic || !isName(first) || first.key === "AS" || mayFollowSource(first.key))
    return undefined;
  const { key, kind } = cursor.peek(1);
  const isFollowed =
    kind === "end" ||
    [";", ",", ")"].includes(key) ||
    mayFollowSource(key) ||
    (mayHaveColumns && key === "(") ||
    unsupportedFormAt((distance) => cursor.peek(distance + 1));
  if (!isFollowed || unsupportedFormAt((distance) => cursor.peek(distance))) return undefined;
  // A misspelt UNION would otherwise make two statements of one.
  if (key === "SELECT" && suggest(first.key, SET_OPERATORS)) return undefined;
  const alias = parseAlias(cursor);
  cursor.noteNewForm("an alias without AS", first);
  return alias;
}

/** The names that a WITH or a derived table gives to its columns, if it does. */
export function acceptColumnNames(cursor: Cursor): ColumnName[] | undefined {
  if (!cursor.accept("(")) return undefined;
  const columns: ColumnName[] = [];
  do {
    const first = cursor.peek();
    if (!isName(first) || atCertainClause(cursor)) cursor.expected("a column name");
    columns.push({ name: parseName(cursor, "a column name"), span: cursor.spanOf(first) });
  } while (cursor.accept(","));
  if (!cursor.accept(")")) cursor.expected('"," or ")"');
  return columns;
}
