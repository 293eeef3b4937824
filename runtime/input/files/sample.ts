// Samples the start of a file.

import { fs } from "../../core/node.ts";
import type { InputFile, Margins, Sample } from "../../core/reader.ts";
import { GZIP_MAGIC, startsWith } from "./magic.ts";

/** Enough for several of the longest records that an RDW can describe. */
export const SAMPLE_LENGTH = 1 << 18;

const GZIP_HEADER = 10;
const GZIP_TRIAL = 1 << 10;

/** Samples a regular file, through gzip if need be. It throws what `fs` and `zlib` throw. */
export function sampleFile(path: string, length = SAMPLE_LENGTH): Sample {
  const fd = fs.openSync(path, "r");
  try {
    const stored = sampleDescriptor(fd, length);
    return isGzip(stored.bytes, path) ? inflated(stored, length) : stored;
  } finally {
    fs.closeSync(fd);
  }
}

/** Samples a regular file from its first record on. */
export function sampleInside(path: string, margins: Margins): Sample {
  return sampleWithin(sampleFile(path, (margins.headerBytes ?? 0) + SAMPLE_LENGTH), margins);
}

/** The part of a file's sample that lies between its header and trailer bytes. */
export function sampleWithin(sample: Sample, margins: Margins): Sample {
  const { headerBytes = 0, trailerBytes = 0 } = margins;
  const size = sample.size && Math.max(0, sample.size - headerBytes - trailerBytes);
  return { ...sample, bytes: sample.bytes.subarray(headerBytes).subarray(0, size), size };
}

/** Samples a file again, on any thread. It gives no bytes for a pipe, or if that fails. */
export function resample(file: InputFile): Sample {
  const { path, size } = file;
  try {
    IF_MARGINS: if (size !== undefined) return sampleInside(path, file.dataset);
    if (size !== undefined) return sampleFile(path);
  } catch {
    // The sample is only for advice, which must not hide the real error.
  }
  return { bytes: new Uint8Array(0) };
}

export function sampleDescriptor(fd: number, length: number): Sample & { readonly size: number } {
  const { size } = fs.fstatSync(fd);
  const bytes = new Uint8Array(Math.min(length, size));
  return { bytes: bytes.subarray(0, readAt(fd, bytes, 0)), size };
}

/** Up to `length` bytes of a regular file, ending at `end`. It throws what `fs` throws. */
export function lastBytes(path: string, end: number, length: number): Uint8Array {
  const fd = fs.openSync(path, "r");
  try {
    const bytes = new Uint8Array(Math.min(length, end));
    return bytes.subarray(0, readAt(fd, bytes, end - bytes.length));
  } finally {
    fs.closeSync(fd);
  }
}

/** Fills `bytes` from a position, and gives how many it read: fewer only at the file's end. */
export function readAt(fd: number, bytes: Uint8Array, position: number): number {
  let filled = 0;
  while (filled < bytes.length) {
    const count = fs.readSync(fd, bytes, filled, bytes.length - filled, position + filled);
    if (count === 0) break;
    filled += count;
  }
  return filled;
}

/** A binary field can hold gzip's magic number, so the file must also begin to inflate. */
export function isGzip(head: Uint8Array, path: string): boolean {
  if (!startsWith(head, GZIP_MAGIC)) return false;
  if (path.endsWith(".gz")) return true;
  const system = head[9];
  if (head.length < GZIP_HEADER || head[8] > 4 || (system > 19 && system !== 255)) return false;
  try {
    inflate(head.subarray(0, GZIP_TRIAL));
    return true;
  } catch (cause) {
    return /incorrect (data|length) check/.test(String(cause));
  }
}

/** Inflates ever longer prefixes, so that a highly compressed file never fills the memory. */
function inflated({ bytes, size }: Sample, length: number): Sample {
  for (let taken = GZIP_TRIAL; ; taken *= 2) {
    const contents = inflate(bytes.subarray(0, taken));
    if (contents.length < length && taken < bytes.length) continue;
    const isWhole = size !== undefined && size <= Math.min(taken, bytes.length);
    const total = isWhole ? contents.length : undefined;
    return { bytes: contents.subarray(0, length), size: total, isGzip: true };
  }
}

function inflate(start: Uint8Array): Uint8Array {
  const zlib = process.getBuiltinModule("node:zlib");
  return zlib.gunzipSync(start, { finishFlush: zlib.constants.Z_SYNC_FLUSH });
}
