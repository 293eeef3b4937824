import { reasonOf } from "../input/faults.ts";
import { JobError } from "../job-error.ts";
import { fs, path } from "../node.ts";
import { Replacement } from "./replacement.ts";
import { STDERR, STDOUT, writeNow, type Write } from "./write.ts";

/** An open target. It ends with `commit`, or with `discard` if anything has failed. */
export interface Destination {
  readonly fd: number;
  wrote?(length: number): void;
  commit?(): void | Promise<void>;
  discard?(): void;
}

export interface TargetOptions {
  readonly write?: Write;
  /** Whether a missing folder is made, as it is for a member. */
  readonly mayMakeFolder?: boolean;
}

/** The reader of a pipe has gone, as `head` does when it has seen enough. */
export class ClosedPipe extends JobError {}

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
  { write = writeNow, mayMakeFolder = false }: TargetOptions = {},
): Promise<void> {
  async function explained<T>(action: () => T | Promise<T>): Promise<T> {
    try {
      return await action();
    } catch (error) {
      throw writeError(file, error);
    }
  }

  const destination = await explained(() => open(file, mayMakeFolder));
  try {
    for await (const chunk of chunks) {
      await explained(() => write(destination.fd, chunk));
      destination.wrote?.(chunk.length);
    }
    await explained(() => destination.commit?.());
  } catch (error) {
    destination.discard?.();
    throw error;
  }
}

async function open(file: string, mayMakeFolder: boolean): Promise<Destination> {
  if (file === "-") return { fd: STDOUT };
  const old = fs.statSync(file, { throwIfNoEntry: false });
  const end = followLinks(file);
  if (typeof end === "number") return { fd: end };
  if (!old || old.isFile()) return new Replacement(end, old, mayMakeFolder);
  // Opening a pipe waits for its reader.
  const handle = await fs.promises.open(file, "w");
  return { fd: handle.fd, commit: () => handle.close(), discard: () => void handle.close() };
}

/** The path at the end of any symbolic links, which need not exist, or the descriptor they name. */
function followLinks(file: string): string | number {
  const [, stream, number] = /^\/(?:dev|proc\/self)\/(?:std(out|err)|fd\/(\d+))$/.exec(file) ?? [];
  if (stream) return stream === "out" ? STDOUT : STDERR;
  if (number) return Number(number);
  if (!fs.lstatSync(file, { throwIfNoEntry: false })?.isSymbolicLink()) return file;
  return followLinks(path.resolve(fs.realpathSync(path.dirname(file)), fs.readlinkSync(file)));
}

function writeError(file: string, error: unknown): unknown {
  const { code, syscall } = error as NodeJS.ErrnoException;
  if (!code || !syscall) return error;
  const reason = code === "EISDIR" ? "it is a folder" : reasonOf(error);
  const text = `cannot write ${file === "-" ? "to standard output" : file}: ${reason}`;
  if (code === "EPIPE" || code === "ECONNRESET" || code === "EOF") return new ClosedPipe(text);
  return new JobError(text, code in CURES ? [CURES[code]] : []);
}
