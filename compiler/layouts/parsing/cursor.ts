import type { Span } from "../../diagnostics/diagnostic.ts";
import { expected, unclosedText } from "../../diagnostics/messages/layouts.ts";
import { suggest } from "../../text/suggest.ts";
import { fail } from "./failure.ts";

export interface Token {
  readonly kind: "word" | "text" | "unclosed" | "quotedName" | "punctuation";
  /** A word is in upper case. Quoted text keeps its case and loses its quotes. */
  readonly text: string;
  /** The letters before a quote, as in X'FF'. */
  readonly prefix?: string;
  readonly span: Span;
}

/** Returns the text of a word or punctuation token, else "". Quoted text is never a keyword. */
export function keyword(token: Token | undefined): string {
  return token?.kind === "word" || token?.kind === "punctuation" ? token.text : "";
}

/** A parser's position in a list of tokens. The list must not be empty. */
export class Cursor {
  position = 0;
  private readonly tokens: readonly Token[];
  private readonly endName: string;

  constructor(tokens: readonly Token[], endName: string) {
    this.tokens = tokens;
    this.endName = endName;
  }

  get atEnd(): boolean {
    return this.position >= this.tokens.length;
  }

  /** The span of the next token, or of the last one when none is left. */
  get span(): Span {
    return this.tokens[Math.min(this.position, this.tokens.length - 1)].span;
  }

  /** From the next token to the last. */
  get rest(): Span {
    return { ...this.span, end: this.tokens[this.tokens.length - 1].span.end };
  }

  peek(ahead = 0): Token | undefined {
    return this.tokens[this.position + ahead];
  }

  keyword(ahead = 0): string {
    return keyword(this.peek(ahead));
  }

  next(): Token {
    return this.tokens[this.position++];
  }

  /** Takes the next token if it is one of `words`. */
  accept(...words: string[]): string | undefined {
    return words.includes(this.keyword()) ? this.next().text : undefined;
  }

  /** Skips optional words, which must come in the given order. */
  skip(...words: string[]): void {
    for (const word of words) this.accept(word);
  }

  expect(...words: string[]): string {
    return this.accept(...words) ?? this.fail(words.join(" or "), words);
  }

  integer(what: string): number {
    return /^\+?\d+$/.test(this.keyword()) ? Number(this.next().text) : this.fail(what);
  }

  fail(what: string, candidates: Iterable<string> = []): never {
    const token = this.peek();
    if (token?.kind === "unclosed") fail(unclosedText(), token.span);
    const found = token && (token.kind === "word" ? token.text : `'${token.text}'`);
    fail(expected(what, found ?? this.endName, suggest(this.keyword(), candidates)), this.span);
  }
}
