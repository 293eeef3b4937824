// Sends entries to their partitions.

import { clamp, MEGABYTE } from "../memory/budget.ts";
import { KEY_AT, sizeOf, viewFrom, wordsOf, type KeyFunctions } from "../memory/entry.ts";
import { fullKeyLengthOf, type SortSpec } from "../operators/sort/runs.ts";
import { HASHES } from "../operators/vectors.ts";
import { RowBuffer } from "../core/row-buffer.ts";
import { spread } from "../values/hash.ts";
import { compareBytes, copyWords, hexView } from "../values/text/bytes.ts";
import { writeFrame } from "./frames.ts";

/** How much may wait to be sent, over all partitions. */
const WAITING_BYTES = 64 * MEGABYTE;

/** For a chunk, the partition of the entry at each position. */
type Partitioner = (chunk: Uint8Array) => (entry: number) => number;

/** The hash is mixed again, since the tables in each partition use its bits too. */
export function byHash(key: KeyFunctions, partitions: number): Partitioner {
  return (chunk) => {
    const words = wordsOf(chunk);
    return (entry) => {
      key.hashKeys(words, entry, 0, 1);
      return (spread(HASHES[0]) >>> 0) % partitions;
    };
  };
}

export function byRange(spec: SortSpec, cuts: readonly string[]): Partitioner {
  const views = cuts.map((cut) => hexView(cut));
  // Under DISTINCT, equal keys must meet in one partition.
  const length = spec.distinct ? spec.keyLength : fullKeyLengthOf(spec);
  const partitionOf = (view: DataView, entry: number): number => {
    let low = 0;
    for (let high = views.length; low < high;) {
      const middle = (low + high) >> 1;
      if (compareBytes(view, entry + KEY_AT, views[middle], 0, length) < 0) high = middle;
      else low = middle + 1;
    }
    return low;
  };
  return (chunk) => {
    const view = viewFrom(chunk);
    return (entry) => partitionOf(view, entry);
  };
}

/** Sends each entry to its partition, many to a frame. Gives the bytes sent. */
export async function scatter(
  chunks: AsyncIterable<Uint8Array>,
  partitions: number,
  partitioner: Partitioner,
): Promise<number> {
  const frameSize = clamp(WAITING_BYTES / partitions, 4096, MEGABYTE);
  const buffers = Array.from({ length: partitions }, () => new RowBuffer(256));
  const add = (chunk: Uint8Array): void => {
    const [view, partitionOf] = [viewFrom(chunk), partitioner(chunk)];
    for (let at = 0, size; at < chunk.length; at += size) {
      size = sizeOf(view, at);
      const partition = partitionOf(at);
      const buffer = buffers[partition];
      const to = buffer.reserve(size);
      copyWords(view, at, buffer.view, to, size);
      buffer.end = to + size;
      if (buffer.end >= frameSize) writeFrame(partition, buffer.take());
    }
  };
  let sent = 0;
  try {
    for await (const chunk of chunks) {
      add(chunk);
      sent += chunk.length;
    }
  } finally {
    // The rows before an error are still given.
    for (const [partition, buffer] of buffers.entries()) {
      if (buffer.end > 0) writeFrame(partition, buffer.take());
    }
  }
  return sent;
}
