import { JobError } from "../job-error.ts";
import { fs, path } from "../node.ts";
import type { Thread } from "./thread.ts";

/**
 * One thread's temporary file. It is unlinked as soon as it is open, so no other user can read it
 * and nothing is left, however the job ends. Every thread can read it by its descriptor.
 */
export class SpillFile {
  readonly descriptor: number;
  end = 0;
  private readonly thread: Thread;

  constructor(thread: Thread) {
    const name = `mqflc-${process.pid}-${Math.random().toString(36).slice(2)}.spill`;
    const file = path.join(thread.settings.tmp, name);
    this.thread = thread;
    this.descriptor = this.attempt(() => fs.openSync(file, "wx+", 0o600));
    thread.onClose(() => fs.closeSync(this.descriptor));
    this.attempt(() => fs.unlinkSync(file));
  }

  append(bytes: Uint8Array): void {
    for (let done = 0; done < bytes.length;) {
      const left = bytes.length - done;
      done += this.attempt(() => fs.writeSync(this.descriptor, bytes, done, left, this.end + done));
    }
    this.end += bytes.length;
    this.thread.tally.bytesSpilled += bytes.length;
  }

  private attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      const cause = (error as Error).message;
      throw new JobError(`cannot write a temporary file in ${this.thread.settings.tmp}: ${cause}`, [
        "name a folder with enough free space in --tmp, or raise --memory so that less is spilled",
      ]);
    }
  }
}

export function spillFileOf(thread: Thread): SpillFile {
  return thread.local(SpillFile, () => new SpillFile(thread));
}

export function readSpilled(descriptor: number, position: number, into: Uint8Array): void {
  for (let done = 0; done < into.length;) {
    const count = fs.readSync(descriptor, into, done, into.length - done, position + done);
    if (count === 0) throw new JobError("a temporary file is shorter than what was written to it");
    done += count;
  }
}

/** Takes bytes from the budget for kept results, if it has them. They are never given back. */
export function claimMemory(thread: Thread, size: number): boolean {
  const { keptBytes } = thread.setup;
  if (Number(Atomics.add(keptBytes, 0, BigInt(size))) + size <= thread.budget.kept) return true;
  Atomics.sub(keptBytes, 0, BigInt(size));
  return false;
}
