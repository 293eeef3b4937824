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
  if (cursor.isClassic || !isName(first) || first.key === "AS") return undefined;
  if (mayFollowSource(first.key) || isUnsupported(cursor, 0)) return undefined;
  if (!isAliasFollowed(cursor) && !(mayHaveColumns && cursor.peek(1).key === "(")) return undefined;
  const alias = parseAlias(cursor);
  cursor.noteNewForm("an alias without AS", first);
  return alias;
}

function isAliasFollowed(cursor: Cursor): boolean {
  const alias = cursor.peek().key;
  const { key, kind } = cursor.peek(1);
  // A misspelt UNION would otherwise make two statements of one.
  if (key === "SELECT") return !suggest(alias, SET_OPERATORS);
  if (kind === "end" || [";", ",", ")"].includes(key) || mayFollowSource(key)) return true;
  // There is an error either way. It is reported at the word that is more likely its cause.
  const isMisspelt = (word: string) =>
    suggest(word, ["WHERE", "GROUP", "ORDER", "HAVING", "JOIN"]) !== undefined;
  return isUnsupported(cursor, 1) || (isMisspelt(key) && !isMisspelt(alias));
}

function isUnsupported(cursor: Cursor, from: number): boolean {
  return unsupportedFormAt((distance) => cursor.peek(from + distance)) !== undefined;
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
