import moo from "moo";
import type { SourceFile, Span } from "../../../diagnostics/diagnostic.ts";
import type { Token } from "../../parsing/cursor.ts";
import { indexPast, type Line } from "../../parsing/lines.ts";

/** Says which columns hold no code. Fixed format has both margins, and free format has neither. */
export interface Margins {
  /** Columns 1-6 are ignored, and column 7 is the indicator. */
  readonly left: boolean;
  /** Columns from 73 on are ignored. */
  readonly right: boolean;
}

export interface Lexed {
  readonly tokens: Token[];
  /** The positions where column 7 holds a character that is not a valid indicator. */
  readonly badIndicators: readonly number[];
  /**
   * An asterisk in column 1 of a line that is read as code. It may have been meant as a comment.
   */
  readonly misplacedAsterisk?: Span;
}

const SEQUENCE_COLUMNS = 6;
export const LAST_COLUMN = 72;

/**
 * Matches comments and compiler directives. A `*` in any column is a comment, unless it starts a
 * picture.
 */
const IGNORED_LINE =
  /^\s*(?:\*(?![*,.]{0,40}9\S*(?:\s|$))|\/|\$SET\s|>>\s*(?:SOURCE|SET|PAGE)|(?:EJECT|SKIP[123])\.?\s*$|TITLE\s+['"]|(?:CBL|PROCESS)\s+\w+(?:[(,]|\s*$)|-{2})/i;

let lexer: moo.Lexer | undefined;

// A period or comma is a separator only before a blank, so `ZZ,ZZ9.99` is one word.
const createLexer = () =>
  moo.compile({
    skipped: [{ match: /[\s\p{Cc};,]+/u, lineBreaks: true }, { match: /\*>.*/u }],
    // 'TAG'-NAME is an old style of tag for COPY REPLACING.
    quotedTag: /'[\w-]+'-[\w-]+/u,
    text: [
      /[XNZGUHxnzguh]{0,2}'[^'\n]*(?:''[^'\n]*)*'(?!')/u,
      /[XNZGUHxnzguh]{0,2}"[^"\n]*(?:""[^"\n]*)*"(?!")/u,
    ],
    unclosed: /[XNZGUHxnzguh]{0,2}['"].*/u,
    punctuation: [/==/u, /\.(?=\s|$|==|\*>)/u],
    word: /(?:[^\s\p{Cc}'".,;=*]+|[.,](?!\s|$|==|\*>|['"])|=(?!=)|\*(?!>))+|\./u,
  });

export function lex(file: SourceFile, lines: readonly Line[], margins: Margins): Lexed {
  const tokens: Token[] = [];
  const badIndicators: number[] = [];
  let misplacedAsterisk: Span | undefined;
  for (const line of lines) {
    const { indicator, from, to } = areasOf(line.text, margins);
    const code = line.text.slice(from, to);
    if ("*/Dd$".includes(indicator) || IGNORED_LINE.test(code)) continue;
    if (indicator !== " " && indicator !== "-") {
      // A comment that starts in column 1 runs across the indicator.
      if (line.text.trimStart().startsWith("*")) continue;
      badIndicators.push(line.start + SEQUENCE_COLUMNS);
    }
    // An invalid indicator is kept as code, so that it shows in an error message.
    const start = indicator === " " || indicator === "-" ? from : from - 1;
    const width = margins.left ? LAST_COLUMN - SEQUENCE_COLUMNS - 1 : 0;
    const found = lexLine(file, line.text.slice(start, to), line.start + start, width);
    if (found.length > 0 && /^\*\s{6}/.test(line.text))
      misplacedAsterisk ??= { file, start: line.start, end: line.start + 1 };
    const continued = indicator === "-" && found.length > 0 && tokens.pop();
    if (continued) found.splice(0, 1, ...join(continued, found[0]));
    for (const token of found) tokens.push(token);
  }
  return { tokens, badIndicators, misplacedAsterisk };
}

function areasOf(text: string, margins: Margins) {
  const to = margins.right ? indexPast(text, LAST_COLUMN) : text.length;
  if (!margins.left) return { indicator: " ", from: 0, to };
  const from = indexPast(text, SEQUENCE_COLUMNS + 1);
  const isTabbed = text[from - 1] === "\t";
  return { indicator: isTabbed ? " " : (text[SEQUENCE_COLUMNS] ?? " "), from, to };
}

function lexLine(file: SourceFile, code: string, start: number, width: number): Token[] {
  const tokens: Token[] = [];
  lexer ??= createLexer();
  // Pasting from a document curls the quotes. Inside a real literal, they are its text.
  const lacksStraightQuotes = !/['"]/.test(code);
  lexer.reset(lacksStraightQuotes ? code.replace(/[‘’]/g, "'").replace(/[“”]/g, '"') : code);
  for (let next = lexer.next(); next; next = lexer.next()) {
    const { type, text, offset } = next;
    const span = { file, start: start + offset, end: start + offset + text.length };
    if (type === "word" || type === "quotedTag" || type === "punctuation") {
      tokens.push({ kind: type === "punctuation" ? type : "word", text: text.toUpperCase(), span });
    } else if (type === "text") {
      tokens.push({ kind: type, ...unquote(text.slice(0, -1)), span });
    } else if (type === "unclosed") {
      // A continued literal runs to column 72, even where an editor has trimmed the line.
      tokens.push({ kind: type, ...unquote(text.padEnd(width - offset)), span });
    }
  }
  return tokens;
}

function unquote(opened: string): { prefix: string; text: string } {
  const at = opened.search(/['"]/);
  const quote = opened[at];
  const text = opened.slice(at + 1).replaceAll(quote + quote, quote);
  return { prefix: opened.slice(0, at).toUpperCase(), text };
}

/** Joins the last token of a line to the first token of its continuation line. */
function join(last: Token, first: Token): Token[] {
  const text = last.text + first.text;
  if (last.kind === "word" && first.kind === "word") return [{ ...last, text }];
  const isLiteral = first.kind === "text" || first.kind === "unclosed";
  return last.kind === "unclosed" && isLiteral
    ? [{ ...last, kind: first.kind, text }]
    : [last, first];
}
