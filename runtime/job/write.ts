// Writes to a descriptor.

import { fs } from "../core/node.ts";

export const STDOUT = 1;
export const STDERR = 2;

/**
 * Writes on this thread, which is the fastest way. A slow reader holds the job up, and so bounds
 * its memory. No signal has a handler while a pipe is the target, so Ctrl-C still acts at once.
 */
export function writeNow(fd: number, bytes: Uint8Array): void {
  if (wroteToWindowsConsole(fd, bytes)) return;
  for (let done = 0, refusals = 0; done < bytes.length;) {
    try {
      done += fs.writeSync(fd, bytes, done);
      refusals = 0;
    } catch (error) {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, delayAfter(error, refusals++));
    }
  }
}

/** Writes on Node's thread pool, so that a program which has imported the job is not held up. */
export async function writeInBackground(
  fd: number,
  bytes: Uint8Array,
  signal?: AbortSignal,
): Promise<void> {
  if (wroteToWindowsConsole(fd, bytes)) return;
  const { promisify } = process.getBuiltinModule("node:util");
  for (let done = 0, refusals = 0; done < bytes.length;) {
    signal?.throwIfAborted();
    try {
      done += (await promisify(fs.write)(fd, bytes.subarray(done))).bytesWritten;
      refusals = 0;
    } catch (error) {
      await pause(delayAfter(error, refusals++));
    }
  }
}

export function pause(milliseconds: number): Promise<void> {
  return new Promise((resolve) => setTimeout(resolve, milliseconds));
}

/**
 * A descriptor that is non-blocking, perhaps by another process's doing, refuses bytes while its
 * pipe is full. Gives the milliseconds to wait before trying again, and throws any other error.
 */
function delayAfter(error: unknown, refusals: number): number {
  if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
  return Math.min(0.02 * 2 ** refusals, 20);
}

/** The Windows console does not read bytes as UTF-8 unless Node's streams convert them. */
function wroteToWindowsConsole(fd: number, bytes: Uint8Array): boolean {
  if (process.platform !== "win32" || fd > STDERR) return false;
  const stream = fd === STDOUT ? process.stdout : process.stderr;
  if (stream.isTTY) stream.write(Buffer.from(bytes));
  return stream.isTTY;
}
