// Errors that are shown without a stack trace.

/** A failure that the user can act on. */
export class JobError extends Error {
  override readonly name = "JobError";
  /** Advice for the user, one line for each hint. */
  readonly hints: readonly string[];

  constructor(message: string, hints: readonly string[] = []) {
    super(message);
    this.hints = hints;
  }
}

/** An option that is unknown or has a wrong value. */
export class UsageError extends JobError {}

/** The reader of a pipe has closed it, as `head` does. */
export class ClosedPipe extends JobError {}

/** A system error's words, without its code. */
export function reasonOf(cause: unknown): string {
  const { message = String(cause) } = cause as Error;
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}

/** Gives undefined if an action throws. */
export function orNothing<T>(action: () => T): T | undefined {
  try {
    return action();
  } catch {
    return;
  }
}
