import type { Readable } from "node:stream";
import { JobError } from "../job-error.ts";
import { fs } from "../node.ts";
import type { Run } from "../run.ts";
import { describeFile, reasonOf } from "./faults.ts";
import type { InputFile } from "./source.ts";

export type Chunks = AsyncIterableIterator<Uint8Array>;

const CHUNK = 1 << 20;

const openedPipes = /* @__PURE__ */ new WeakMap<Run, Set<string>>();

/** Opens a pipe, a device or standard input. Destroying the stream leaves no read pending. */
export function openStream(file: InputFile, run: Run): Readable {
  const isStandard = file.path === "-";
  const stats = isStandard ? fs.fstatSync(0) : fs.statSync(file.path);
  if (isStandard || stats.isFIFO()) claim(file, run, `${stats.dev}:${stats.ino}`);
  if (isStandard) {
    if (!stats.isFile() && !stats.isDirectory()) return process.stdin;
    return fs.createReadStream("", { fd: 0, autoClose: false, highWaterMark: CHUNK });
  }
  // Only Linux's poll waits for a FIFO's first writer and then reports its end.
  if (!stats.isFIFO() || process.platform !== "linux") return fs.createReadStream(file.path);
  const fd = fs.openSync(file.path, fs.constants.O_RDONLY | fs.constants.O_NONBLOCK);
  const { Socket } = process.getBuiltinModule("node:net");
  return new Socket({ fd, readable: true, writable: false });
}

/** A second reading would find nothing, or wait for ever. */
function claim(file: InputFile, run: Run, identity: string): void {
  const opened = openedPipes.get(run) ?? new Set();
  if (opened.has(identity)) {
    throw new JobError(`${describeFile(file)} is a pipe that this job has already read`, [
      "save it to a file, or copy it with an earlier statement's CREATE",
    ]);
  }
  openedPipes.set(run, opened.add(identity));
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

export async function* gunzipped(chunks: Chunks, file: InputFile): Chunks {
  const { pipeline } = process.getBuiltinModule("node:stream");
  const gunzip = process.getBuiltinModule("node:zlib").createGunzip({ chunkSize: CHUNK });
  try {
    // A failure on either side comes out of the reading below.
    yield* pipeline(chunks, gunzip, () => {});
  } catch (cause) {
    if (!String((cause as NodeJS.ErrnoException).code).startsWith("Z_")) throw cause;
    throw new JobError(`${describeFile(file)} is a damaged gzip file: ${reasonOf(cause)}`, [
      "transfer it again, in binary",
    ]);
  }
}
