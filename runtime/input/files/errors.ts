// Errors that name a file.

import { spell } from "../../core/dataset-name.ts";
import { JobError, reasonOf } from "../../core/errors.ts";
import type { InputFile } from "../../core/reader.ts";

/** Bytes that break their framing. The code that knows the file turns it into a `JobError`. */
export class FramingError extends Error {
  /** The position in the buffer. */
  readonly at: number;
  /** Advice for the user, if the fix is not another framing. */
  readonly hint: string | undefined;

  constructor(problem: string, at: number, hint?: string) {
    super(problem);
    this.at = at;
    this.hint = hint;
  }
}

export function framingErrorIn(action: () => void): FramingError | undefined {
  try {
    action();
    return undefined;
  } catch (cause) {
    if (cause instanceof FramingError) return cause;
    throw cause;
  }
}

/** The data set's name, and its path if that differs. */
export function describeFile({ dataset, path }: InputFile): string {
  const name = spell(dataset.name);
  return name === path ? name : `${name} (${path === "-" ? "standard input" : path})`;
}

export function fileError(file: InputFile, problem: string, ...hints: string[]): JobError {
  return new JobError(`${describeFile(file)} ${problem}`, hints);
}

/** An error at a record, and at a byte position that counts from 0. */
export function recordError(
  file: InputFile,
  { record, position }: { readonly record: number; readonly position: number },
  problem: string,
  hints?: readonly string[],
): JobError {
  IF_MARGINS: position += file.dataset.headerBytes ?? 0;
  const place = `${describeFile(file)}, record ${record}, at byte ${position}`;
  return new JobError(`${place}: ${problem}`, hints);
}

export function readError(file: InputFile, cause: unknown): JobError {
  if (cause instanceof JobError) return cause;
  return new JobError(`cannot read ${describeFile(file)}: ${reasonOf(cause)}`);
}

export function shrankError(file: InputFile, position: number): JobError {
  IF_MARGINS: position += file.dataset.headerBytes ?? 0;
  const problem = `got shorter while it was being read: it now ends by byte ${position}`;
  return fileError(file, problem, "run again once nothing is writing it");
}
