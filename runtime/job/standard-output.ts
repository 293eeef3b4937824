// Writes chunks to standard output.

import { ClosedPipe, JobError, reasonOf } from "../core/errors.ts";
import type { Chunks, Write } from "../core/job.ts";
import { STDOUT, writeNow } from "./write.ts";

/** Gives a system error the target's name and a hint. `what` follows "cannot write". */
export async function tryWrite<T>(
  what: string,
  action: () => T | Promise<T>,
  mayBePipe: boolean,
  moreHints?: Readonly<Record<string, string>>,
): Promise<T> {
  try {
    return await action();
  } catch (error) {
    const { code, syscall } = (error ?? {}) as NodeJS.ErrnoException;
    if (!code || !syscall) throw error;
    const text = `cannot write ${what}: ${reasonOf(error)}`;
    if (mayBePipe && /^(EPIPE|ECONNRESET|EOF)$/.test(code)) throw new ClosedPipe(text);
    NOT_TINY: {
      if (code === "EISDIR") throw new JobError(`cannot write ${what}: it is a folder`);
      const hint = moreHints?.[code] ?? HINTS[code];
      if (hint) throw new JobError(text, [hint]);
    }
    throw new JobError(text);
  }
}

const HINTS: Readonly<Record<string, string>> = {
  ENOSPC: "free some space, or write to another disk",
  EDQUOT: "free some space, or write to another disk",
  EFBIG: "the limit on a file's size was reached: see ulimit -f",
};

export async function writeStdout(chunks: Chunks, write: Write = writeNow): Promise<void> {
  for await (const chunk of chunks)
    await tryWrite("to standard output", () => write(STDOUT, chunk), true);
}
