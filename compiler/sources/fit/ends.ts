// The start and the end of a file. A trailer shows only at the end.

import type { Margins, Sample } from "../../../runtime/core/reader.ts";
import { lastBytes, SAMPLE_LENGTH, sampleFile } from "../../../runtime/input/files/sample.ts";

export interface Ends {
  readonly head: Uint8Array;
  /** The last bytes. They are `head` itself if that is the whole file. */
  readonly tail?: Uint8Array;
  /** Both this and `tail` are unknown for a large compressed file. */
  readonly size?: number;
  readonly isGzip?: boolean;
}

/** A compressed file has to be inflated to its end, which is quick up to this size. */
const MOST_INFLATED = 16 << 20;

const PLACES = { count: 40, bytes: 1 << 16 };

/** A file that cannot be read has no ends. The job reports that. */
export function readEnds(path: string, length = SAMPLE_LENGTH): Ends | undefined {
  try {
    const start = sampleFile(path, length);
    const { bytes: head, size, isGzip } = start;
    if (isWhole(start)) return { head, tail: head, size, isGzip };
    if (!isGzip) return { head, tail: lastBytes(path, size ?? 0, length), size };
    const all = sampleFile(path, MOST_INFLATED);
    return isWhole(all)
      ? { head, tail: all.bytes.subarray(-length), size: all.size, isGzip }
      : { head };
  } catch {
    return undefined;
  }
}

/** The ends that a file would have if it were cut at places between its own. */
export function endsBetween(path: string, { head, size = 0, isGzip }: Ends): Ends[] {
  try {
    return Array.from({ length: isGzip ? 0 : PLACES.count }, (_, at) => {
      const end = Math.floor((size * (at + 1)) / (PLACES.count + 1));
      return {
        head: head.subarray(0, Math.min(end, PLACES.bytes)),
        tail: lastBytes(path, end, PLACES.bytes),
        size: end,
      };
    });
  } catch {
    return [];
  }
}

/** What lies between the header and trailer bytes. */
export function endsWithin(ends: Ends, { headerBytes = 0, trailerBytes = 0 }: Margins): Ends {
  if (!ends.tail || ends.size === undefined) return { head: ends.head.subarray(headerBytes) };
  const size = Math.max(0, ends.size - headerBytes - trailerBytes);
  const head = ends.head.subarray(headerBytes, headerBytes + size);
  const end = Math.max(0, ends.tail.length - trailerBytes);
  const tail = head.length === size ? head : ends.tail.subarray(Math.max(0, end - size), end);
  return { head, tail, size };
}

export function headSample({ head, size }: Ends): Sample {
  return { bytes: head, size };
}

function isWhole({ bytes, size }: Sample): boolean {
  return bytes.length === size;
}
