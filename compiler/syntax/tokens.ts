import type { Span } from "../diagnostics/diagnostic.ts";
import { type Token, tokenize } from "./lexer.ts";

/** The tokens of a text by position. Each is read once, when it is first wanted. */
export class Tokens {
  private readonly nextToken: () => Token;
  private readonly read: Token[] = [];
  private readonly closers = new Map<number, number>();
  /** The parentheses that the tokens read so far leave open, since the last semicolon. */
  private readonly open: number[] = [];

  constructor(span: Span) {
    this.nextToken = tokenize(span);
  }

  at(position: number): Token {
    while (this.read.length <= position) this.readOne();
    return this.read[position];
  }

  /** Where the parenthesis at `position` closes, if it does so before a semicolon. */
  closerOf(position: number): number | undefined {
    this.at(position);
    while (!this.closers.has(position) && this.open[0] <= position) this.readOne();
    return this.closers.get(position);
  }

  private readOne(): void {
    const token = this.nextToken();
    const position = this.read.push(token) - 1;
    if (token.key === "(") this.open.push(position);
    else if (token.key === ";" || token.kind === "end") this.open.length = 0;
    else if (token.key === ")") {
      const opener = this.open.pop();
      if (opener !== undefined) this.closers.set(opener, position);
    }
  }
}
