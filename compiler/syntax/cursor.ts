import type { Diagnostics, Message, Span } from "../diagnostics/diagnostic.ts";
import * as messages from "../diagnostics/messages/syntax.ts";
import type { Token } from "./lexer.ts";
import { MAX_NESTING, MAX_SYNTAX_ERRORS } from "./limits.ts";
import { Tokens } from "./tokens.ts";
import type { Extension } from "./tree.ts";
import { unsupportedFormAt } from "./unsupported.ts";

/** Unwinds to the nearest `attempt`. The error has been reported. */
class Failure extends Error {}

/** Unwinds to `classically`. Nothing has been reported. */
class NotClassic extends Error {}

/** Ends the parse, since the text after an exceeded limit is not worth reading. */
export class LimitPassed extends Error {}

/** The parser's place in the tokens, and its way of going on after an error. */
export class Cursor {
  readonly diagnostics: Diagnostics;
  readonly extensions: Extension[];
  /** While this is set, only the classic language is read, and each newer keyword is a name. */
  isClassic = false;
  private readonly span: Span;
  private readonly tokens: Tokens;
  private position = 0;
  private previousEnd: number;
  /** The positions of the parentheses that are open. */
  private opened: number[] = [];
  private nesting = 0;
  /** After an error, further errors are suppressed until a token has been understood again. */
  private isRecovering = false;

  constructor(span: Span, diagnostics: Diagnostics, extensions: Extension[] = []) {
    this.span = span;
    this.diagnostics = diagnostics;
    this.extensions = extensions;
    this.tokens = new Tokens(span);
    this.previousEnd = span.start;
  }

  peek(distance = 0): Token {
    return this.tokens.at(this.position + distance);
  }

  /** The distance to the token after the parentheses that open at `distance`, if they close. */
  pastParentheses(distance: number): number | undefined {
    const closer = this.tokens.closerOf(this.position + distance);
    return closer === undefined ? undefined : closer + 1 - this.position;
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

  /** Notes an extension that the classic language has. */
  noteExtension(feature: string, first: Pick<Span, "start">): void {
    this.extensions.push({ feature, span: this.spanFrom(first) });
  }

  /** Notes an extension that the classic language lacks. */
  noteNewForm(feature: string, first: Pick<Span, "start">): void {
    this.leaveClassic();
    this.noteExtension(feature, first);
  }

  /** Gives up the classic reading of the statement, if that is the one under way. */
  leaveClassic(): void {
    if (this.isClassic) throw new NotClassic();
  }

  /** Parses in the classic language. If the text is not in it, goes back and leaves no trace. */
  classically<T>(parse: () => T): T | undefined {
    const { position, previousEnd, isRecovering, diagnostics, extensions } = this;
    const [reported, errors, noted] = [
      diagnostics.all.length,
      diagnostics.errorCount,
      extensions.length,
    ];
    this.isClassic = true;
    try {
      const parsed = parse();
      if (diagnostics.errorCount === errors) return parsed;
    } catch (error) {
      if (!(error instanceof NotClassic)) throw error;
    } finally {
      this.isClassic = false;
      this.opened = [];
    }
    this.position = position;
    this.previousEnd = previousEnd;
    this.isRecovering = isRecovering;
    diagnostics.retract(reported);
    extensions.length = noted;
    return undefined;
  }

  /** Fails at the next token. If that starts a form of SQL that we lack, the message names it. */
  expected(what: string, hint?: string): never {
    const form = unsupportedFormAt((distance) => this.peek(distance));
    if (form) this.fail(form.message, this.spanOf(form));
    const token = this.peek();
    return this.fail(messages.expected(what, token.text, hint), this.spanOf(token));
  }

  fail(message: Message, span: Span): never {
    this.leaveClassic();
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

  /**
   * Parses, or else skips to where `canResume`, which is told how many parentheses are open. It
   * never resumes inside a pair of parentheses that it has entered.
   */
  attempt<T>(parse: () => T, canResume: (open: number) => boolean): T | undefined {
    const depth = this.opened.length;
    try {
      return parse();
    } catch (error) {
      if (!(error instanceof Failure)) throw error;
      if (this.diagnostics.errorCount >= MAX_SYNTAX_ERRORS) {
        this.passLimit(messages.tooManyErrors(MAX_SYNTAX_ERRORS));
      }
      while (this.peek().kind !== "end") {
        const open = this.opened.length - depth;
        const isInPair =
          open > 0 && this.tokens.closerOf(this.opened[depth + open - 1]) !== undefined;
        if (!isInPair && canResume(open)) break;
        this.advance();
      }
      return undefined;
    }
  }

  private advance(): Token {
    const token = this.peek();
    this.previousEnd = token.end;
    if (token.key === "(") this.opened.push(this.position);
    if (token.key === ")") this.opened.pop();
    this.position++;
    const problem = unclosed(token);
    if (problem) this.diagnostics.report(problem, this.spanOf(token));
    return token;
  }
}

function unclosed({ kind }: Token): Message | undefined {
  if (kind === "openQuote") return messages.unclosedQuote();
  return kind === "openComment" ? messages.unclosedComment() : undefined;
}
