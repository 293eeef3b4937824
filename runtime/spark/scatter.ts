import { clamp, MEGABYTE } from "../engine/budget.ts";
import { KEY_AT, sizeOf, viewFrom, type KeyFunctions } from "../engine/entry.ts";
import { markLengthOf, type SortSpec } from "../engine/runs.ts";
import { RowBuffer } from "../row-buffer.ts";
import { spread } from "../values/hash.ts";
import { compareBytes, copyWords, hexView } from "../values/text.ts";
import { writeFrame } from "./frames.ts";

/** How much may wait to be sent, over all partitions. */
const WAITING_BYTES = 64 * MEGABYTE;

type Partitioner = (view: DataView, entry: number) => number;

/** The hash is stirred again, since the tables in each partition use its bits too. */
export function byHash(key: KeyFunctions, partitions: number): Partitioner {
  return (view, entry) => (spread(key.hashKey(view, entry)) >>> 0) % partitions;
}

export function byRange(spec: SortSpec, cuts: readonly string[]): Partitioner {
  const views = cuts.map((cut) => hexView(cut));
  // Under DISTINCT, equal keys must meet in one partition.
  const length = spec.distinct ? spec.keyLength : markLengthOf(spec);
  return (view, entry) => {
    let low = 0;
    for (let high = views.length; low < high;) {
      const middle = (low + high) >> 1;
      if (compareBytes(view, entry + KEY_AT, views[middle], 0, length) < 0) high = middle;
      else low = middle + 1;
    }
    return low;
  };
}

/** Sends each entry to its partition, many to a frame. Gives the bytes sent. */
export async function scatter(
  chunks: AsyncIterable<Uint8Array>,
  partitions: number,
  partitionOf: Partitioner,
): Promise<number> {
  const frameSize = clamp(WAITING_BYTES / partitions, 4096, MEGABYTE);
  const buffers = Array.from({ length: partitions }, () => new RowBuffer(256));
  const add = (view: DataView, end: number): void => {
    for (let at = 0, size; at < end; at += size) {
      size = sizeOf(view, at);
      const partition = partitionOf(view, at);
      const buffer = buffers[partition];
      const to = buffer.reserve(size);
      copyWords(view, at, buffer.view, to, size);
      buffer.end = to + size;
      if (buffer.end >= frameSize) writeFrame(partition, buffer.take());
    }
  };
  let sent = 0;
  for await (const chunk of chunks) {
    add(viewFrom(chunk), chunk.length);
    sent += chunk.length;
  }
  for (const [partition, buffer] of buffers.entries()) {
    if (buffer.end > 0) writeFrame(partition, buffer.take());
  }
  return sent;
}
