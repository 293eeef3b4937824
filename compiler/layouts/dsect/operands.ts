import moo from "moo";
import type { Span } from "../../diagnostics/diagnostic.ts";
import { badOperand } from "../../diagnostics/messages/layouts.ts";
import { fail } from "../parsing/failure.ts";

let lexer: moo.Lexer | undefined;

const createLexer = () =>
  moo.compile({
    lengthOf: /[Ll]'(?=[A-Za-z@#$_])/,
    quoted: /'[^'\n]*(?:''[^'\n]*)*'/,
    number: /\d+/,
    name: /[A-Za-z@#$_][\w@#$]*/,
    punctuation: { match: /[^]/, lineBreaks: true },
  });

/** A parser's position in the operands of one statement. */
export class Operands {
  readonly span: Span;
  private readonly text: string;
  private readonly tokens: moo.Token[];
  private position = 0;

  constructor(text: string, span: Span) {
    lexer ??= createLexer();
    this.tokens = Array.from(lexer.reset(text));
    this.text = text;
    this.span = span;
  }

  /** The type of the next token, or its text if it is punctuation. It is empty at the end. */
  get next(): string {
    const token = this.tokens.at(this.position);
    return (token?.type === "punctuation" ? token.text : token?.type) ?? "";
  }

  /** Takes the next token if it has this type, and returns its text. */
  accept(type: string): string | undefined {
    return this.next === type ? this.tokens[this.position++].text : undefined;
  }

  expect(type: string, what = type): string {
    return this.accept(type) ?? this.fail(`expected ${what}`);
  }

  /** Takes quoted text and returns its contents, with doubled quotes and ampersands made single. */
  acceptQuoted(): string | undefined {
    return this.accept("quoted")
      ?.slice(1, -1)
      .replace(/(['&])\1/g, "$1");
  }

  expectEnd(): void {
    if (this.next) this.fail(`${this.tokens[this.position].text} is out of place`);
  }

  fail(reason: string): never {
    fail(badOperand(this.text || "the missing operand", reason), this.span);
  }
}
