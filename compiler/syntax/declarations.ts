import type { Span } from "../diagnostics/diagnostic.ts";
import * as messages from "../diagnostics/messages/syntax.ts";
import type { Cursor } from "./cursor.ts";
import { parseName } from "./items.ts";
import { atWith } from "./keywords.ts";
import { isName } from "./lexer.ts";
import { acceptTypedLiteral, parseLiteral } from "./literals.ts";
import type { ParameterDeclaration } from "./tree.ts";
import { parseType } from "./types.ts";

/** Any number of `DECLARE NAME type [DEFAULT literal];`. */
export function parseDeclarations(cursor: Cursor): ParameterDeclaration[] {
  const declarations: ParameterDeclaration[] = [];
  const seen = new Map<string, Span>();
  while (cursor.at("DECLARE")) {
    const declaration = cursor.attempt(
      () => parseDeclaration(cursor),
      () => atEnd(cursor),
    );
    while (cursor.accept(";"));
    if (!declaration) continue;
    const { name, span } = declaration;
    const earlier = seen.get(name);
    if (earlier) {
      const related = { span: earlier, text: "the first is here" };
      cursor.diagnostics.report(
        messages.givenTwice(`DECLARE ${messages.clip(name)}`),
        span,
        related,
      );
    } else seen.set(name, span);
    declarations.push(declaration);
  }
  return declarations;
}

function parseDeclaration(cursor: Cursor): ParameterDeclaration {
  const keyword = cursor.take();
  cursor.noteNewForm("DECLARE", keyword);
  const first = cursor.peek();
  if (!isName(first))
    cursor.expected("a parameter's name", "write DECLARE NAME type, then use :NAME");
  const name = parseName(cursor, "a parameter's name").toUpperCase();
  const declaration = { name, span: cursor.spanOf(first), type: parseType(cursor) };
  const value = cursor.accept("DEFAULT") && (acceptTypedLiteral(cursor) ?? parseLiteral(cursor));
  if (!atEnd(cursor)) cursor.expected(value ? '";"' : 'DEFAULT or ";"');
  return value ? { ...declaration, default: value } : declaration;
}

function atEnd(cursor: Cursor): boolean {
  const { key, kind } = cursor.peek();
  return kind === "end" || [";", "DECLARE", "SELECT"].includes(key) || atWith(cursor);
}
