import type { SourceFile, Span } from "../diagnostics/diagnostic.ts";
import { tokenize } from "./lexer.ts";

/**
 * The heading of a computed column: its text as written, in upper case outside quotes. Each run of
 * white space and comments becomes one blank.
 */
export function headingOf(file: SourceFile, span: Span): string {
  const nextToken = tokenize({ ...span, file });
  let heading = "";
  let previousEnd = span.start;
  for (let token = nextToken(); token.kind !== "end"; token = nextToken()) {
    const { kind, key, text, start, end } = token;
    if (heading && start > previousEnd) heading += " ";
    heading += kind === "bytes" ? text[0].toUpperCase() + text.slice(1) : key || text;
    previousEnd = end;
  }
  return heading;
}
