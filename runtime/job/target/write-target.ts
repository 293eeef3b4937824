// Writes chunks to a target.

import type { FileHandle } from "node:fs/promises";
import type { Chunks, Write } from "../../core/job.ts";
import { fs } from "../../core/node.ts";
import { tryWrite, writeStdout } from "../standard-output.ts";
import { pause, writeNow } from "../write.ts";
import { AtomicFile } from "./atomic-file.ts";
import type { Destination } from "./destination.ts";
import { followLinks } from "./links.ts";

export interface TargetOptions {
  readonly write?: Write;
  /** Whether a missing folder is made, as it is for a member. */
  readonly mayMakeFolder?: boolean;
  readonly signal?: AbortSignal;
}

const READER_POLL_MILLISECONDS = 20;

const FILE_HINTS = {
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
  chunks: Chunks,
  options: TargetOptions = {},
): Promise<void> {
  const { write = writeNow, signal } = options;
  if (file === "-") return writeStdout(chunks, write);

  const destination = await tryWrite(file, () => open(file, options), false, FILE_HINTS);
  // A network file system can give a pipe's errors too, and then the target has not been written.
  const mayBePipe = !(destination instanceof AtomicFile);
  try {
    for await (const chunk of chunks) {
      await tryWrite(file, () => write(destination.fd, chunk), mayBePipe, FILE_HINTS);
      destination.wrote?.(chunk.length);
    }
    await tryWrite(file, () => destination.commit?.(signal), false, FILE_HINTS);
  } catch (error) {
    destination.discard?.();
    throw error;
  }
}

async function open(file: string, options: TargetOptions): Promise<Destination> {
  const { mayMakeFolder = false, signal } = options;
  const old = fs.statSync(file, { throwIfNoEntry: false });
  const end = followLinks(file);
  if (typeof end === "number") return { fd: end };
  if (!old || old.isFile()) return new AtomicFile(end, old, mayMakeFolder);
  const handle = await (signal && old.isFIFO()
    ? openWithoutBlocking(file, signal)
    : fs.promises.open(file, "w"));
  const close = () => handle.close();
  return { fd: handle.fd, commit: close, discard: () => void close().catch(() => {}) };
}

/** Polls for a named pipe's reader, since nothing can interrupt a blocked `open` or `write`. */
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
