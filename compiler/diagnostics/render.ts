import { plain, printable, printableLines, type Paint } from "../../runtime/job/terminal.ts";
import type { Diagnostic, Span } from "./diagnostic.ts";
import { locate } from "./locate.ts";

const MAX_SHOWN = 50;
const MAX_RELATED = 10;
const MAX_MESSAGE_LENGTH = 1000;
/** The most characters shown of a source line, and how many of them may precede the caret. */
const EXCERPT_WIDTH = 100;
const EXCERPT_LEAD = 40;
const ELLIPSIS = "...";

/** Characters that take two cells of a terminal, and those that take none. */
const WIDE = /[\p{sc=Han}\p{sc=Hangul}\u3000-\u30ff\uff01-\uff60\p{Emoji_Presentation}]/gu;
const ZERO_WIDTH = /[\p{Mn}\p{Cf}]/gu;

type Severity = Diagnostic["severity"];

/** Formats diagnostics for a terminal. If there are too many, errors are shown in preference. */
export function render(diagnostics: readonly Diagnostic[], paint: Paint = plain): string {
  const errors = diagnostics.filter(({ severity }) => severity === "error");
  const shown = new Set([...new Set([...errors, ...diagnostics])].slice(0, MAX_SHOWN));
  const blocks = diagnostics.filter((one) => shown.has(one)).map((one) => renderOne(one, paint));
  const hidden = diagnostics.length - shown.size;
  if (hidden > 0) blocks.push(`... and ${hidden} more; mqflc check --json lists them all\n`);
  return blocks.join("\n");
}

function renderOne(diagnostic: Diagnostic, paint: Paint): string {
  const { severity, code, text, hint, span, related } = diagnostic;
  const lines = [
    ...renderMessage(`${severity} ${code}:`, severity, text, span, paint),
    ...(hint ? [`  ${paint("hint", "hint:")} ${clipped(hint)}`] : []),
    ...related
      .slice(0, MAX_RELATED)
      .flatMap((place) => renderMessage("note:", "note", place.text, place.span, paint)),
  ];
  return `${lines.join("\n")}\n`;
}

function renderMessage(
  label: string,
  severity: Severity,
  text: string,
  span: Span | undefined,
  paint: Paint,
): string[] {
  const message = `${paint(severity, label)} ${clipped(text)}`;
  if (!span) return [message];
  const { file, line, column } = locate(span);
  const { source, indent, width } = excerpt(span, column - 1);
  const gutter = String(line).padStart(5);
  const caret = " ".repeat(indent) + paint(severity, "^".repeat(width));
  return [
    `${paint("strong", `${printable(file)}:${line}:${column}:`)} ${message}`,
    `${paint("faint", `${gutter} |`)} ${source}`.trimEnd(),
    `${paint("faint", `${" ".repeat(gutter.length)} |`)} ${caret}`,
  ];
}

/** Returns the part of a line around a span, with the indent and width of the caret beneath it. */
function excerpt({ file: { text }, start, end }: Span, lead: number) {
  const lineStart = start - lead;
  const newline = text.indexOf("\n", start);
  const lineEnd = newline < 0 ? text.length : newline;
  const from = Math.max(lineStart, Math.min(start - EXCERPT_LEAD, lineEnd - EXCERPT_WIDTH));
  const to = Math.min(lineEnd, from + EXCERPT_WIDTH);
  const shown = (a: number, b: number) => printable(text.slice(a, b).replaceAll("\t", "    "));
  const before = (from > lineStart ? ELLIPSIS : "") + shown(from, start);
  return {
    source: before + shown(start, to) + (to < lineEnd ? ELLIPSIS : ""),
    indent: displayWidth(before),
    width: Math.max(1, displayWidth(shown(start, Math.min(end, to)))),
  };
}

function displayWidth(text: string): number {
  return [...text.replace(ZERO_WIDTH, "").replace(WIDE, "  ")].length;
}

/** Shortens a long message, since it may quote a name or a literal of any length. */
function clipped(text: string): string {
  const half = MAX_MESSAGE_LENGTH / 2;
  const isLong = text.length > MAX_MESSAGE_LENGTH;
  return printableLines(isLong ? text.slice(0, half) + ELLIPSIS + text.slice(-half) : text);
}
