// Spill files.

import { JobError, reasonOf } from "../core/errors.ts";
import { fs, os, path } from "../core/node.ts";
import type { ThreadContext } from "../core/thread.ts";
import { readAt } from "../input/files/sample.ts";

/** With O_DIRECTORY, this is Linux's O_TMPFILE, which Node has no constant for. */
const NAMELESS = 0o20000000;
const OWNER_ONLY = 0o600;

/**
 * One thread's temporary file. It has no name, so no other user can read it and nothing is left,
 * however the job ends. Every thread can read it by its descriptor.
 */
export class SpillFile {
  readonly descriptor: number;
  end = 0;
  private readonly thread: ThreadContext;
  private readonly folder: string;

  constructor(thread: ThreadContext) {
    const tmp = (this.folder = thread.settings.tmp ?? os.tmpdir());
    this.thread = thread;
    this.descriptor = this.attempt(() => openNameless(tmp) ?? openAndUnlink(tmp));
  }

  close(): void {
    fs.closeSync(this.descriptor);
  }

  append(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) {
      const left = bytes.length - done;
      done += this.attempt(() => fs.writeSync(this.descriptor, bytes, done, left, this.end + done));
    }
    this.end += bytes.length;
    this.thread.metrics.bytesSpilled += bytes.length;
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      throw new JobError(`cannot write a temporary file in ${this.folder}: ${reasonOf(error)}`, [
        "name a folder with enough free space in --tmp, or raise --memory so that less is spilled",
      ]);
    }
  }
}

/** Only Linux can open a file without a name, and not on every file system. */
function openNameless(folder: string): number | undefined {
  if (process.platform !== "linux") return undefined;
  try {
    return fs.openSync(
      folder,
      NAMELESS | fs.constants.O_DIRECTORY | fs.constants.O_RDWR,
      OWNER_ONLY,
    );
  } catch {
    return undefined;
  }
}

/** This works on Windows too, since Node opens files there with permission to delete them. */
function openAndUnlink(folder: string): number {
  const file = path.join(
    folder,
    `mqflc-${process.pid}-${Math.random().toString(36).slice(2)}.spill`,
  );
  const descriptor = fs.openSync(file, "wx+", OWNER_ONLY);
  try {
    fs.unlinkSync(file);
  } catch (error) {
    fs.closeSync(descriptor);
    throw error;
  }
  return descriptor;
}

export function readSpilled(descriptor: number, position: number, into: Uint8Array): void {
  try {
    if (readAt(descriptor, into, position) < into.length) throw new Error("it has got shorter");
  } catch (error) {
    throw new JobError(`cannot read a temporary file back: ${reasonOf(error)}`, [
      "name a folder on a sound local disk in --tmp",
    ]);
  }
}
