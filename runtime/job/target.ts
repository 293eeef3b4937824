import type { FileHandle } from "node:fs/promises";
import { reasonOf } from "../input/faults.ts";
import { JobError } from "../job-error.ts";
import { fs } from "../node.ts";
import { followLinks } from "./links.ts";
import { Replacement } from "./replacement.ts";
import { pause, STDOUT, writeNow, type Write } from "./write.ts";

/** An open target. It ends with `commit`, or with `discard` if anything has failed. */
export interface Destination {
  readonly fd: number;
  wrote?(length: number): void;
  commit?(signal?: AbortSignal): Promise<void>;
  discard?(): void;
}

export interface TargetOptions {
  readonly write?: Write;
  /** Whether a missing folder is made, as it is for a member. */
  readonly mayMakeFolder?: boolean;
  readonly signal?: AbortSignal;
}

/** The reader of a pipe has gone, as `head` does when it has seen enough. */
export class ClosedPipe extends JobError {}

const READER_GONE = ["EPIPE", "ECONNRESET", "EOF"];
const READER_POLL_MILLISECONDS = 20;

const CURES: Record<string, string> = {
  ENOSPC: "free some space, or write to another disk",
  EDQUOT: "free some space, or write to another disk",
  EFBIG: "the limit on a file's size was reached: see ulimit -f",
  ENOENT: "make its folder first",
  EACCES: "both the file and its folder must be writable",
  EBUSY: "close any program that has it open, or write to another file",
  EPERM: "check that you may replace it, and that no program has it open",
};

/**
 * Writes a file whole or not at all. Standard output (`-`), a device or a pipe is written to as
 * the bytes come. Each chunk has been written before the next is asked for.
 */
export async function writeTarget(
  file: string,
  chunks: AsyncIterable<Uint8Array> | Iterable<Uint8Array>,
  options: TargetOptions = {},
): Promise<void> {
  const { write = writeNow, signal } = options;
  const destination = await explained(file, () => open(file, options));
  // A network file system can give a pipe's errors too, and then the target has not been written.
  const mayBePipe = !(destination instanceof Replacement);
  try {
    for await (const chunk of chunks) {
      await explained(file, () => write(destination.fd, chunk), mayBePipe);
      destination.wrote?.(chunk.length);
    }
    await explained(file, () => destination.commit?.(signal));
  } catch (error) {
    destination.discard?.();
    throw error;
  }
}

async function open(file: string, options: TargetOptions): Promise<Destination> {
  const { mayMakeFolder = false, signal } = options;
  if (file === "-") return { fd: STDOUT };
  const old = fs.statSync(file, { throwIfNoEntry: false });
  const end = followLinks(file);
  if (typeof end === "number") return { fd: end };
  if (!old || old.isFile()) return new Replacement(end, old, mayMakeFolder);
  const handle = await (signal && old.isFIFO()
    ? openWithoutBlocking(file, signal)
    : fs.promises.open(file, "w"));
  const close = () => handle.close();
  return { fd: handle.fd, commit: close, discard: () => void close().catch(() => {}) };
}

/** Nothing can interrupt an `open` or a `write` that is waiting for a named pipe's reader. */
async function openWithoutBlocking(pipe: string, signal: AbortSignal): Promise<FileHandle> {
  for (; ; await pause(READER_POLL_MILLISECONDS)) {
    signal.throwIfAborted();
    try {
      return await fs.promises.open(pipe, fs.constants.O_WRONLY | fs.constants.O_NONBLOCK);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "ENXIO") throw error;
    }
  }
}

/** Gives a system's error the target's name and a cure. */
async function explained<T>(
  file: string,
  action: () => T | Promise<T>,
  mayBePipe = false,
): Promise<T> {
  try {
    return await action();
  } catch (error) {
    const { code, syscall } = (error ?? {}) as NodeJS.ErrnoException;
    if (!code || !syscall) throw error;
    const reason = code === "EISDIR" ? "it is a folder" : reasonOf(error);
    const text = `cannot write ${file === "-" ? "to standard output" : file}: ${reason}`;
    if (mayBePipe && READER_GONE.includes(code)) throw new ClosedPipe(text);
    throw new JobError(text, code in CURES ? [CURES[code]] : []);
  }
}
