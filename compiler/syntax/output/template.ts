import type { Span } from "../../diagnostics/diagnostic.ts";
import * as messages from "../../diagnostics/messages/syntax.ts";
import { suggest } from "../../text/suggest.ts";
import { Cursor } from "../cursor.ts";
import { parseItem, parseParameter } from "../items.ts";
import { VALUE_FORMS, type PartSyntax, type SectionSyntax, type TemplateSyntax } from "../tree.ts";

interface Line {
  /** The text has no trailing blanks. */
  readonly text: string;
  readonly span: Span;
}

const TAG = /^(\s*<)([A-Z]+)(\s[^<>]*)?>$/i;
const PLAIN_TAGS = ["header", "detail", "footer"] as const;
const PART = /\{\{|\{[^{}]*\}?|[^{]+/g;

/** The lines after FORMAT FOLLOWS, which the lexer has kept as one token. */
export function parseTemplate(cursor: Cursor, keywords: Span): TemplateSyntax {
  const [rest, ...lines] = linesOf(cursor.spanOf(cursor.take()));
  const isRestBlank = readWithin(cursor, rest.span, (inner) => {
    if (inner.peek().kind === "end") return true;
    return inner.fail(messages.templateOnSameLine(), inner.spanOf(inner.peek()));
  });
  const body = trimmed(lines);
  if (isRestBlank && body.length === 0) cursor.diagnostics.report(messages.noTemplate(), keywords);

  const sections: SectionSyntax[] = [];
  let section: SectionSyntax | undefined;
  for (const line of body) {
    const opened = parseTag(cursor, line);
    if (opened || !section) {
      section = opened ?? { kind: "detail", lines: [], span: line.span };
      sections.push(section);
    }
    if (!opened) section.lines.push(parseLine(cursor, line));
  }
  return { sections, span: keywords };
}

function linesOf({ file, start, end }: Span): Line[] {
  let next = start;
  return file.text
    .slice(start, end)
    .split("\n")
    .map((whole) => {
      const text = whole.trimEnd();
      const span = { file, start: next, end: next + text.length };
      next += whole.length + 1;
      return { text, span };
    });
}

/** Drops `<END>`, and empty lines that are mere spacing: before a first tag, or at the file's end. */
function trimmed(lines: Line[]): Line[] {
  const first = lines.findIndex(({ text }) => text !== "");
  if (first < 0) return [];
  const last = lines.findLastIndex(({ text }) => text !== "");
  const hasEnd = tagOf(lines[last]) === "END";
  return lines.slice(tagOf(lines[first]) ? first : 0, hasEnd ? last : last + 1);
}

function tagOf({ text }: Line): string | undefined {
  return TAG.exec(text)?.[2].toUpperCase();
}

function parseTag(cursor: Cursor, line: Line): SectionSyntax | undefined {
  const match = TAG.exec(line.text);
  if (!match) return undefined;
  const [, opening, word] = match;
  const span = { ...line.span, start: line.span.start + opening.length - 1 };
  const inside = { ...span, start: span.start + 1 + word.length, end: span.end - 1 };
  const name = word.toLowerCase();
  if (name === "break") {
    const by = readWithin(cursor, inside, parseItem);
    return by && { kind: "break", by, lines: [], span };
  }
  const kind = PLAIN_TAGS.find((tag) => tag === name);
  if (kind && line.text.slice(opening.length + word.length, -1).trim() === "") {
    return { kind, lines: [], span };
  }
  // A template may write HTML or XML, so only a near miss in capitals is suspect.
  const meant =
    word === word.toUpperCase() && suggest(word, ["HEADER", "DETAIL", "BREAK", "FOOTER"]);
  if (meant) cursor.diagnostics.report(messages.notATag(meant), span);
  return undefined;
}

function parseLine(cursor: Cursor, line: Line): PartSyntax[] {
  return [...line.text.matchAll(PART)].flatMap(({ 0: text, index }): PartSyntax | [] => {
    const start = line.span.start + index;
    const span = { file: line.span.file, start, end: start + text.length };
    if (text === "{{") return { kind: "text", text: "{", span };
    if (!text.startsWith("{")) return { kind: "text", text, span };
    if (!text.endsWith("}")) {
      cursor.diagnostics.report(messages.unclosedBrace(), span);
      return [];
    }
    return readWithin(cursor, { ...span, start: start + 1, end: span.end - 1 }, parseValue) ?? [];
  });
}

function parseValue(cursor: Cursor): PartSyntax {
  const first = cursor.peek();
  if (cursor.accept("*")) {
    cursor.expect("TODAY");
    return { kind: "today", span: cursor.spanFrom(first) };
  }
  if (first.kind !== "word" && first.kind !== "quotedName" && first.key !== ":") {
    cursor.expected("a column name", messages.BRACE_HINT);
  }
  const item = first.key === ":" ? parseParameter(cursor) : parseItem(cursor);
  if (!cursor.accept(":")) return item;
  const form = VALUE_FORMS.find((name) => cursor.accept(name));
  return form ? { ...item, form } : cursor.expected("DSNAME, VOLSER or QUOTED");
}

/** Parses a whole range of the template as query text. */
function readWithin<T>(outer: Cursor, span: Span, parse: (cursor: Cursor) => T): T | undefined {
  const cursor = new Cursor(span, outer.diagnostics, outer.extensions);
  cursor.isClassic = outer.isClassic;
  const parseAll = () => {
    const parsed = parse(cursor);
    if (cursor.peek().kind !== "end") cursor.expected("just one name", messages.BRACE_HINT);
    return parsed;
  };
  return cursor.attempt(parseAll, () => false);
}
