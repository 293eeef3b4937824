import type { Diagnostics, Message, Span } from "../diagnostics/diagnostic.ts";
import * as messages from "../diagnostics/messages/syntax.ts";
import { type Token, tokenize } from "./lexer.ts";
import { MAX_NESTING, MAX_SYNTAX_ERRORS } from "./limits.ts";
import type { Extension } from "./tree.ts";

/** Unwinds to the nearest `attempt`. The error has been reported. */
class Failure extends Error {}

/** Ends the parse, since the text after an exceeded limit is not worth reading. */
export class LimitPassed extends Error {}

/** The parser's place in the tokens, and its way of going on after an error. */
export class Cursor {
  readonly diagnostics: Diagnostics;
  readonly extensions: Extension[];
  private readonly span: Span;
  private readonly nextToken: () => Token;
  private readonly ahead: Token[] = [];
  private previousEnd: number;
  private parentheses = 0;
  private nesting = 0;
  /** After an error, further errors are suppressed until a token has been understood again. */
  private isRecovering = false;

  constructor(span: Span, diagnostics: Diagnostics, extensions: Extension[] = []) {
    this.span = span;
    this.diagnostics = diagnostics;
    this.extensions = extensions;
    this.nextToken = tokenize(span);
    this.previousEnd = span.start;
  }

  peek(distance = 0): Token {
    while (this.ahead.length <= distance) this.ahead.push(this.nextToken());
    return this.ahead[distance];
  }

  take(): Token {
    this.isRecovering = false;
    return this.advance();
  }

  /** Whether the next tokens are these keywords or symbols. */
  at(...keys: string[]): boolean {
    return keys.every((key, distance) => this.peek(distance).key === key);
  }

  /** Whether the next token follows the last with nothing between them. */
  get touches(): boolean {
    return this.peek().start === this.previousEnd;
  }

  accept(key: string): boolean {
    if (this.peek().key !== key) return false;
    this.take();
    return true;
  }

  expect(key: string, hint?: string): void {
    if (!this.accept(key)) this.expected(/^\w/.test(key) ? key : `"${key}"`, hint);
  }

  spanOf({ start, end }: Pick<Span, "start" | "end">): Span {
    return { file: this.span.file, start, end };
  }

  /** From `first` to the last token taken. */
  spanFrom(first: Pick<Span, "start">): Span {
    return this.spanOf({ start: first.start, end: this.previousEnd });
  }

  noteExtension(feature: string, first: Pick<Span, "start">): void {
    this.extensions.push({ feature, span: this.spanFrom(first) });
  }

  expected(what: string, hint?: string): never {
    const token = this.peek();
    return this.fail(messages.expected(what, token.text, hint), this.spanOf(token));
  }

  fail(message: Message, span: Span): never {
    if (!this.isRecovering && !unclosed(this.peek())) this.diagnostics.report(message, span);
    this.isRecovering = true;
    throw new Failure();
  }

  passLimit(message: Message): never {
    this.diagnostics.report(message, this.spanOf(this.peek()));
    throw new LimitPassed();
  }

  nested<T>(parse: () => T): T {
    if (this.nesting === MAX_NESTING) this.passLimit(messages.tooDeep(MAX_NESTING));
    this.nesting++;
    try {
      return parse();
    } finally {
      this.nesting--;
    }
  }

  /** Parses, or else skips to where `canResume`, which is told how many parentheses are open. */
  attempt<T>(parse: () => T, canResume: (open: number) => boolean): T | undefined {
    const parentheses = this.parentheses;
    try {
      return parse();
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      if (this.diagnostics.errorCount >= MAX_SYNTAX_ERRORS) {
        this.passLimit(messages.tooManyErrors(MAX_SYNTAX_ERRORS));
      }
      while (this.peek().kind !== "end" && !canResume(this.parentheses - parentheses)) {
        this.advance();
      }
      return undefined;
    }
  }

  private advance(): Token {
    const token = this.peek();
    this.ahead.shift();
    this.previousEnd = token.end;
    if (token.key === "(") this.parentheses++;
    if (token.key === ")") this.parentheses--;
    const problem = unclosed(token);
    if (problem) this.diagnostics.report(problem, this.spanOf(token));
    return token;
  }
}

function unclosed({ kind }: Token): Message | undefined {
  if (kind === "openQuote") return messages.unclosedQuote();
  return kind === "openComment" ? messages.unclosedComment() : undefined;
}
