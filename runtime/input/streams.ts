import type { Stats } from "node:fs";
import type { Readable } from "node:stream";
import { JobError } from "../job-error.ts";
import { fs } from "../node.ts";
import type { Run } from "../run.ts";
import { describeFile } from "./faults.ts";
import type { InputFile } from "./source.ts";

export type Chunks = AsyncIterableIterator<Uint8Array>;

const STDIN = 0;
export const CHUNK = 1 << 20;

const openedPipes = /* @__PURE__ */ new WeakMap<object, Set<string>>();

/** Opens a pipe, a device or standard input. */
export function openStream(file: InputFile, run: Run): Readable {
  const isStandard = file.path === "-";
  const stats = isStandard ? fs.fstatSync(STDIN) : fs.statSync(file.path);
  const identity = `${stats.dev}:${stats.ino}`;
  if (isStandard || stats.isFIFO()) claim(file, run, identity);
  if (isStandard) {
    // A named pipe can have a new writer for each run of a library, but standard input cannot.
    claim(file, process, identity);
    return standardInput(stats);
  }
  // Only Linux's poll waits for a FIFO's first writer and then reports its end.
  if (!stats.isFIFO() || process.platform !== "linux") {
    return fs.createReadStream(file.path, { highWaterMark: CHUNK });
  }
  // Unlike a file's stream, a socket leaves no read pending when it is destroyed.
  const fd = fs.openSync(file.path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  const { Socket } = process.getBuiltinModule("node:net");
  return new Socket({ fd, readable: true, writable: false });
}

function standardInput(stats: Stats): Readable {
  // For a folder or a disk, process.stdin would pass for empty.
  if (!stats.isFile() && !stats.isDirectory() && !stats.isBlockDevice()) return process.stdin;
  return fs.createReadStream("", { fd: STDIN, autoClose: false, highWaterMark: CHUNK });
}

/** A second reading would find nothing, or wait for ever. */
function claim(file: InputFile, reader: object, identity: string): void {
  const opened = openedPipes.get(reader) ?? new Set();
  if (opened.has(identity)) {
    throw new JobError(`${describeFile(file)} is a pipe that this job has already read`, [
      "save it to a file, or copy it with an earlier statement's CREATE",
    ]);
  }
  openedPipes.set(reader, opened.add(identity));
}

/** Adds what passes through to the bytes that the run has read. */
export async function* metered(stream: AsyncIterable<Uint8Array>, run: Run): Chunks {
  for await (const chunk of stream) {
    run.stats.bytesRead += chunk.length;
    yield chunk;
  }
}

/** Looks at the first bytes, for as long as `wantsMore` says, without using them up. */
export async function peek(
  chunks: Chunks,
  wantsMore: (head: Uint8Array) => boolean,
): Promise<{ head: Uint8Array; isWhole: boolean; chunks: Chunks }> {
  let head: Uint8Array = new Uint8Array(0);
  let isWhole = false;
  while (!isWhole && wantsMore(head)) {
    const next = await chunks.next();
    if (next.done) isWhole = true;
    else head = Buffer.concat([head, next.value]);
  }
  async function* again(): Chunks {
    yield head;
    yield* chunks;
  }
  return { head, isWhole, chunks: again() };
}
