// The start and the end of a file. A trailer shows only at the end.

import type { Margins, Sample } from "../../../runtime/core/reader.ts";
import { lastBytes, SAMPLE_LENGTH, sampleFile } from "../../../runtime/input/files/sample.ts";

export interface Ends {
  readonly head: Uint8Array;
  /** The last bytes. They are `head` itself if that is the whole file. */
  readonly tail?: Uint8Array;
  /** Both this and `tail` are unknown for a large compressed file. */
  readonly size?: number;
}

/** A compressed file has to be inflated to its end, which is quick up to this size. */
const MOST_INFLATED = 16 << 20;

/** A file that cannot be read has no ends. The job reports that. */
export function readEnds(path: string, length = SAMPLE_LENGTH): Ends | undefined {
  try {
    const start = sampleFile(path, length);
    if (isWhole(start)) return { head: start.bytes, tail: start.bytes, size: start.size };
    const head = start.bytes;
    if (start.isGzip) {
      const all = sampleFile(path, MOST_INFLATED);
      return isWhole(all) ? { head, tail: all.bytes.subarray(-length), size: all.size } : { head };
    }
    return { head, tail: lastBytes(path, start.size ?? 0, length), size: start.size };
  } catch {
    return undefined;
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
