import { JobError } from "../job-error.ts";
import { spell } from "./dataset-name.ts";
import type { InputFile } from "./source.ts";

/** Bytes that break their framing. Whoever knows the file turns it into a `JobError`. */
export class Misfit extends Error {
  /** Where in the buffer. */
  readonly at: number;
  /** The cure, where it is not another framing. */
  readonly hint: string | undefined;

  constructor(problem: string, at: number, hint?: string) {
    super(problem);
    this.at = at;
    this.hint = hint;
  }
}

/** The data set's name, and its path where that adds something. */
export function describeFile({ dataset, path }: InputFile): string {
  const name = spell(dataset.name);
  return name === path ? name : `${name} (${path === "-" ? "standard input" : path})`;
}

/** A fault at a record, and at a byte position that counts from 0. */
export function recordError(
  file: InputFile,
  place: { readonly record: number; readonly position: number },
  problem: string,
  hints?: readonly string[],
): JobError {
  const where = `record ${place.record}, at byte ${place.position}`;
  return new JobError(`${describeFile(file)}, ${where}: ${problem}`, hints);
}

export function readError(file: InputFile, cause: unknown): JobError {
  if (cause instanceof JobError) return cause;
  return new JobError(`cannot read ${describeFile(file)}: ${reasonOf(cause)}`);
}

export function shrankError(file: InputFile, position: number): JobError {
  const problem = `got shorter while it was being read: it now ends by byte ${position}`;
  return new JobError(`${describeFile(file)} ${problem}`, ["run again once nothing is writing it"]);
}

/** A system error's words, without its code and call. */
export function reasonOf(cause: unknown): string {
  const message = cause instanceof Error ? cause.message : String(cause);
  return /^E[A-Z]+: ([^,]+)/.exec(message)?.[1] ?? message;
}
