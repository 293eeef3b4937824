// Opens a file or a pipe as a stream.

import type { Stats } from "node:fs";
import type { Readable } from "node:stream";
import { fs } from "../../core/node.ts";
import type { ByteStream, InputFile } from "../../core/reader.ts";
import type { Run } from "../../core/run.ts";
import { fileError } from "./errors.ts";

export const CHUNK = 1 << 20;

const openedPipes = /* @__PURE__ */ new WeakMap<object, string[]>();

/** Opens a file, a pipe, a device or standard input. */
export function openStream(file: InputFile, run: Run): Readable {
  const isStandard = file.path === "-";
  const stats = isStandard ? fs.fstatSync(0) : fs.statSync(file.path);
  // A named pipe can have a new writer for each run of a library, but standard input cannot.
  if (isStandard) claim(file, process, stats);
  if (stats.isFIFO()) claim(file, run, stats);
  // For a folder or a disk, process.stdin would seem to be empty.
  if (isStandard && !stats.isFile() && !stats.isDirectory() && !stats.isBlockDevice())
    return process.stdin;
  // Unlike a file's stream, a socket leaves no read pending when it is destroyed.
  // Only Linux's poll waits for a FIFO's first writer and then reports its end.
  NOT_TINY: if (stats.isFIFO() && process.platform === "linux") {
    const fd = fs.openSync(file.path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
    return new (process.getBuiltinModule("node:net").Socket)({
      fd,
      readable: true,
      writable: false,
    });
  }
  const options = isStandard && { fd: 0, autoClose: false };
  return fs.createReadStream(file.path, { ...options, highWaterMark: CHUNK });
}

/** Refuses to read a pipe twice, since that would find nothing or wait for ever. */
function claim(file: InputFile, reader: object, { dev, ino }: Stats): void {
  const id = `${dev}:${ino}`;
  const opened = openedPipes.get(reader) ?? [];
  const hint = "save it to a file, or copy it with an earlier statement's CREATE";
  if (opened.includes(id)) throw fileError(file, "is a pipe that this job has already read", hint);
  openedPipes.set(reader, [...opened, id]);
}

/** Adds what passes through to the bytes that the run has read. */
export async function* metered(stream: AsyncIterable<Uint8Array>, run: Run): ByteStream {
  for await (const chunk of stream) {
    run.stats.bytesRead += chunk.length;
    yield chunk;
  }
}

/** Looks at the first bytes, for as long as `wantsMore` says, without using them up. */
export async function peek(
  chunks: ByteStream,
  wantsMore: (head: Uint8Array) => boolean,
): Promise<{ head: Uint8Array; isWhole: boolean; chunks: ByteStream }> {
  let head: Uint8Array = new Uint8Array(0);
  let isWhole = false;
  while (!isWhole && wantsMore(head)) {
    const next = await chunks.next();
    if (next.done) isWhole = true;
    else head = Buffer.concat([head, next.value]);
  }
  async function* again(): ByteStream {
    yield head;
    yield* chunks;
  }
  return { head, isWhole, chunks: again() };
}
