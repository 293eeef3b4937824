// Writes self-defining data sets.

import { MAX_BATCH_ROWS } from "../core/batch.ts";
import type { Format } from "../core/job.ts";
import type { RowBuffer } from "../core/row-buffer.ts";
import type { Dictionary } from "./dictionary.ts";
import { CHECKSUM, checksumOf, encodeHeader, encodeTrailer } from "./format.ts";

/** A seek reads and checks a whole block at each step. */
const BLOCK_LENGTH = 1 << 15;

/** Writes fixed records as a self-defining data set. */
export function storedFormat(dictionary: Dictionary): Format {
  const { recordLength } = dictionary;
  const blockRecords = Math.min(MAX_BATCH_ROWS, Math.floor(BLOCK_LENGTH / recordLength) || 1);
  const blockLength = blockRecords * recordLength;
  let checksum = 0;
  let written = 0;

  function endBlock(out: RowBuffer): void {
    const at = out.reserve(CHECKSUM);
    out.view.setUint32(at, checksum);
    out.end += CHECKSUM;
  }

  return {
    header(out) {
      const header = encodeHeader(dictionary, blockRecords);
      checksum = header.readUInt32BE(header.length - CHECKSUM);
      out.append(header);
    },
    rows(chunk, out) {
      for (let at = 0; at < chunk.length;) {
        const part = chunk.subarray(at, at + blockLength - (written % blockLength));
        checksum = checksumOf(part, checksum);
        out.append(part);
        at += part.length;
        written += part.length;
        if (written % blockLength === 0) endBlock(out);
      }
    },
    footer(out) {
      if (written % blockLength > 0) endBlock(out);
      out.append(encodeTrailer(written / recordLength, checksum));
    },
  };
}
