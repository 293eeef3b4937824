import { reasonOf } from "../input/faults.ts";
import { readAt } from "../input/sample.ts";
import { JobError } from "../job-error.ts";
import { fs, path } from "../node.ts";
import type { Thread } from "./thread.ts";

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
  private readonly thread: Thread;

  constructor(thread: Thread) {
    const { tmp } = thread.settings;
    this.thread = thread;
    this.descriptor = this.attempt(() => openNameless(tmp) ?? openAndUnlink(tmp));
    thread.onClose(() => fs.closeSync(this.descriptor));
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
      const { tmp } = this.thread.settings;
      throw new JobError(`cannot write a temporary file in ${tmp}: ${reasonOf(error)}`, [
        "name a folder with enough free space in --tmp, or raise --memory so that less is spilled",
      ]);
    }
  }
}

/** Only Linux can, and not on every file system. */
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

/** Windows allows this too, since Node opens files there with leave to delete them. */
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

export function spillFileOf(thread: Thread): SpillFile {
  return thread.local(SpillFile, () => new SpillFile(thread));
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

/** Takes bytes from the budget for kept results, if it has them. They are never given back. */
export function claimMemory(thread: Thread, size: number): boolean {
  const { keptBytes } = thread.setup;
  if (Number(Atomics.add(keptBytes, 0, BigInt(size))) + size <= thread.budget.kept) return true;
  Atomics.sub(keptBytes, 0, BigInt(size));
  return false;
}
