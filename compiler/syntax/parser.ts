import type { Diagnostics, Span } from "../diagnostics/diagnostic.ts";
import * as messages from "../diagnostics/messages/syntax.ts";
import { Cursor } from "./cursor.ts";
import { MAX_SOURCES } from "./limits.ts";
import type { Expression, Query } from "./tree.ts";

/** Binding powers. The higher its power, the tighter an operator binds. */
export const POWER = {
  none: 0,
  or: 1,
  and: 2,
  not: 3,
  test: 4,
  concat: 5,
  sum: 6,
  product: 7,
} as const;

/** The rules that their own parts come back to. They are passed in, so that no imports form a cycle. */
export interface Rules {
  /** Reads all that binds tighter than `power`. `what` names that for a message. */
  expression(parser: Parser, power?: number, what?: string): Expression;
  /** Reads a query up to its closing parenthesis. Its `first` operand may have been read already. */
  query(parser: Parser, first?: Query): Query;
}

/** A cursor over a file of statements, or over an expression in a map. */
export class Parser extends Cursor {
  readonly rules: Rules;
  /** How many sources the statement has had so far. */
  sourceCount = 0;

  constructor(span: Span, diagnostics: Diagnostics, rules: Rules) {
    super(span, diagnostics);
    this.rules = rules;
  }

  countSource(): void {
    if (++this.sourceCount > MAX_SOURCES) this.passLimit(messages.tooManySources(MAX_SOURCES));
  }
}
