import { RowBuffer } from "../row-buffer.ts";
import type { Format } from "../run.ts";
import { EXTENDED_BLOCK, HEADER } from "./chain.ts";
import { viewOf } from "./memory.ts";
import type { SourceSpec } from "./source.ts";
import { lineFormat } from "./text-copy.ts";

/** The most that a BDW which is not extended may give. */
const BLOCK_LIMIT = 32760;

/** Makes a valid file of `Batch.stored` records. All of a file's records give that file again. */
export function framedFormat({ recfm }: SourceSpec): Format {
  return recfm === "BDW" ? blockFormat() : recfm === "TEXT" ? lineFormat() : {};
}

/** Starts a block where the input did, and wherever one would otherwise grow too long. */
function blockFormat(): Format {
  const block = new RowBuffer();
  /** Zero unless the block is extended. */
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
