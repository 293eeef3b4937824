import type { Diagnostics, Message, Span } from "../diagnostics/diagnostic.ts";
import { expected, unclosedText } from "../diagnostics/messages/layouts.ts";
import { suggest } from "../text/suggest.ts";

export interface Token {
  readonly kind: "word" | "text" | "unclosed" | "quotedName" | "mark";
  /** A word in upper case; the contents of anything quoted. */
  readonly text: string;
  /** The letters before a quote, as in X'FF'. */
  readonly prefix?: string;
  readonly span: Span;
}

/** Abandons one statement. It is no Error, since a stack for each would be slow and unused. */
class Mistake {
  readonly message: Message;
  readonly span: Span;

  constructor(message: Message, span: Span) {
    this.message = message;
    this.span = span;
  }
}

export function fail(message: Message, span: Span): never {
  throw new Mistake(message, span);
}

/** Runs `read`, and reports the mistake that stops it. */
export function attempt<T>(diagnostics: Diagnostics, read: () => T): T | undefined {
  try {
    return read();
  } catch (cause) {
    if (!(cause instanceof Mistake)) throw cause;
    diagnostics.report(cause.message, cause.span);
    return undefined;
  }
}

/** Runs `read`, and gives nothing if a mistake stops it. */
export function unlessMistaken<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (cause) {
    if (cause instanceof Mistake) return undefined;
    throw cause;
  }
}

/** The text of a word or mark. Quoted text is never a keyword. */
export function keyword(token: Token | undefined): string {
  return token?.kind === "word" || token?.kind === "mark" ? token.text : "";
}

/** Walks over tokens, of which there is at least one. */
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

  /** The place of the next token, or of the last. */
  get span(): Span {
    return this.tokens[Math.min(this.position, this.tokens.length - 1)].span;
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

  /** Takes those of `words` that come, in this order. */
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
