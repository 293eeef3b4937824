/** A failure that the user can act on. It is shown without a stack trace. */
export class JobError extends Error {
  override readonly name = "JobError";
  /** What to do about it, a line each. */
  readonly hints: readonly string[];

  constructor(message: string, hints: readonly string[] = []) {
    super(message);
    this.hints = hints;
  }
}
