import moo from "moo";
import type { Span } from "../diagnostics/diagnostic.ts";

declare module "moo" {
  interface Lexer {
    /** Shares the compiled rules. Moo has it, but its typings do not. */
    clone(): Lexer;
  }
}

/**
 * Keywords, names and digits are all `word`s, and a period is always a `symbol`: only the parser
 * can tell `10.5` from `SMF.10.5`, or the keyword `DATE` from a field.
 */
export type TokenKind =
  | "word"
  | "quotedName"
  | "text"
  | "bytes"
  | "symbol"
  | "template"
  | "openQuote"
  | "openComment"
  | "end";

export interface Token {
  readonly kind: TokenKind;
  /** A word in upper case, or a symbol. Empty for any other token, so that none is a keyword. */
  readonly key: string;
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

// Names may also have letters of other scripts, and what national code pages have for @ # $.
const NAME = String.raw`[\w@#$£§\u00C0-\u1FFF\u3040-\uD7FF\uFF10-\uFFDC]`;
const TEXT = String.raw`['‘’][^'‘’\n]*(?:['‘’]{2}[^'‘’\n]*)*['‘’](?!['‘’])`;

const LEXER = moo.states({
  query: {
    blank: [
      { match: /[\s\u200B]+/, lineBreaks: true },
      { match: /--[^\n]*/ },
      { match: /\/\*[^]*?\*\//, lineBreaks: true },
    ],
    openComment: { match: /\/\*[^]*/, lineBreaks: true },
    bytes: new RegExp(`[XxBb]${TEXT}`),
    text: new RegExp(TEXT),
    quotedName: /["“”][^"“”\n]*(?:""[^"“”\n]*)*["“”](?!")/,
    openQuote: /[XxBb]?['‘’"“”][^\n]*/,
    word: new RegExp(`${NAME}+(?:-(?!-)${NAME}*)*`),
    symbol: /<>|<=|>=|!=|\|\||[\uD800-\uDBFF][\uDC00-\uDFFF]|[^\n]/,
  },
  template: {
    template: {
      match: /[^]*?\n[ \t]*<[Ee][Nn][Dd]>(?=[ \t]*(?:;[ \t]*)?$)|[^]+/,
      lineBreaks: true,
      next: "query",
    },
  },
});

/**
 * Gives the tokens of a range of text on demand, so that a limit is met before the rest is read.
 */
export function tokenize({ file, start, end }: Span): () => Token {
  const lexer = LEXER.clone().reset(file.text.slice(start, end));
  let previous = { key: "", end: start };
  return () => {
    let found = lexer.next();
    while (found?.type === "blank") found = lexer.next();
    if (!found) return { kind: "end", key: "", text: "", start: previous.end, end: previous.end };

    const { text, offset } = found;
    const kind = found.type as TokenKind;
    const key = kind === "word" ? text.toUpperCase() : kind === "symbol" ? text : "";
    if (key === "FOLLOWS" && previous.key === "FORMAT") lexer.setState("template");
    const token = { kind, key, text, start: start + offset, end: start + offset + text.length };
    previous = token;
    return token;
  };
}

export function isDigits({ kind, key }: Token): boolean {
  return kind === "word" && /^\d+$/.test(key);
}

export function isName(token: Token): boolean {
  return token.kind === "quotedName" || (token.kind === "word" && !isDigits(token));
}

/** What a text literal or a quoted name says. */
export function unquote({ kind, text }: Token): string {
  const inside = text.slice(1, -1);
  return kind === "text" ? inside.replace(/['‘’]{2}/g, "'") : inside.replaceAll('""', '"');
}
