// Writes records in their input's framing.

import type { Format } from "../core/job.ts";
import type { ReaderSpec } from "../core/reader.ts";
import { RowBuffer } from "../core/row-buffer.ts";
import { viewOf } from "../input/files/buffers.ts";
import { lineFormat } from "../input/text/stored-lines.ts";
import { EXTENDED_BLOCK, HEADER } from "../input/variable/record-chain.ts";

/** The greatest length that a BDW may give, unless it is extended. */
const BLOCK_LIMIT = 32760;

/** Makes a valid file of `Batch.stored` records. Copying all of a file's records reproduces it. */
export function framedFormat({ recfm }: ReaderSpec): Format {
  return recfm === "BDW" ? blockFormat() : recfm === "TEXT" ? lineFormat() : {};
}

/** Starts a block where the input did, and wherever one would otherwise grow too long. */
function blockFormat(): Format {
  const block = new RowBuffer();
  /** The most bytes that the current block may have if it is extended, and otherwise zero. */
  let extendedLimit = 0;

  function flush(out: RowBuffer): void {
    if (block.end === 0) return;
    const length = HEADER + block.end;
    const isExtended = extendedLimit > 0 || length > 0x7fff;
    const at = out.reserve(HEADER);
    const bdw = isExtended ? EXTENDED_BLOCK | length : length << 16;
    out.view.setInt32(at, bdw);
    out.end += HEADER;
    out.append(block.take());
  }

  return {
    rows(chunk, out) {
      const view = viewOf(chunk);
      for (let at = 0; at < chunk.length;) {
        const length = view.getUint16(at);
        if (length === 0 || HEADER + block.end + length > (extendedLimit || BLOCK_LIMIT))
          flush(out);
        if (length === 0) extendedLimit = view.getUint16(at + 2) << 10;
        else block.append(chunk.subarray(at, at + length));
        at += length || HEADER;
      }
    },
    footer: flush,
  };
}
