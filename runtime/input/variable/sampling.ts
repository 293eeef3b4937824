// Takes variable records from a sample.

import type { Recfm, Sample } from "../../core/reader.ts";
import { viewOf } from "../files/buffers.ts";
import { framingErrorIn } from "../files/errors.ts";
import { RecordChain } from "./record-chain.ts";

/** How many records detection looks at. */
export const MOST_RECORDS = 500;

export interface ChainSample {
  /** The records' data, without headers, and with segments joined. */
  readonly records: readonly Uint8Array[];
  /** Whether they are all of the file, are followed by an error, or are only its start. */
  readonly outcome: "whole" | "broken" | "partial";
}

/** Follows a variable framing through a sample. */
export function chainedRecords(
  { bytes, size }: Sample,
  recfm: Recfm,
  most = MOST_RECORDS,
): ChainSample {
  const chain = new RecordChain(recfm);
  const view = viewOf(bytes);
  const records: Uint8Array[] = [];
  let isWhole = false;
  const error = framingErrorIn(() => {
    for (let at = 0; records.length < most;) {
      const parts: Uint8Array[] = [];
      const end = chain.next(view, at, bytes.length, {
        block() {},
        segment: (start, length) => parts.push(bytes.subarray(start, start + length)),
      });
      if (end < 0) {
        isWhole = size === bytes.length;
        return isWhole ? chain.finish(at, bytes.length) : undefined;
      }
      records.push(parts.length === 1 ? parts[0] : Buffer.concat(parts));
      at = end;
    }
  });
  return { records, outcome: error ? "broken" : isWhole ? "whole" : "partial" };
}
