import type { Diagnostics, Message, Span } from "../../diagnostics/diagnostic.ts";

/**
 * Thrown to abandon one statement. It does not extend Error, since stack traces are slow to make.
 */
class ParseFailure {
  readonly message: Message;
  readonly span: Span;

  constructor(message: Message, span: Span) {
    this.message = message;
    this.span = span;
  }
}

export function fail(message: Message, span: Span): never {
  throw new ParseFailure(message, span);
}

/** Runs `read`. If it calls `fail`, reports the message and returns undefined. */
export function attempt<T>(diagnostics: Diagnostics, read: () => T): T | undefined {
  try {
    return read();
  } catch (cause) {
    if (!(cause instanceof ParseFailure)) throw cause;
    diagnostics.report(cause.message, cause.span);
    return undefined;
  }
}

/** Runs `read`. If it calls `fail`, returns undefined and reports nothing. */
export function tryParse<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (cause) {
    if (cause instanceof ParseFailure) return undefined;
    throw cause;
  }
}
