// The reader of text files.

import { MAX_BATCH_ROWS, SLACK, type Batch } from "../../core/batch.ts";
import type { Reader, ReaderSpec } from "../../core/reader.ts";
import { asBuffer, withBuffer } from "../files/buffers.ts";
import { framingErrorIn, recordError } from "../files/errors.ts";
import { checkPlain, withOpenFile } from "../files/open.ts";
import { resample } from "../files/sample.ts";
import { fixedBatches, skippedFrom } from "../fixed/batches.ts";
import { framedMorsels } from "../variable/slab-morsels.ts";
import { HEADROOM, SLAB_DATA, SlabPool } from "../variable/slabs.ts";
import type { TextMorsel } from "./forms.ts";
import { TextFramer } from "./framer.ts";
import { LineCopier } from "./line-copier.ts";
import { storedLines } from "./stored-lines.ts";

const PADDED_LENGTH = 1 << 18;

/** Lines, as fixed records padded with blanks. `characters` are those of the page's 256 bytes. */
export function textReader(spec: ReaderSpec, characters: string): Reader<TextMorsel> {
  const pool = new SlabPool({ leastRecord: 2 });
  const copier = new LineCopier(spec, characters);
  const rows = Math.min(MAX_BATCH_ROWS, Math.floor(PADDED_LENGTH / spec.lrecl) || 1);
  const scratch = rows * spec.lrecl + SLACK;
  const rawAt = scratch + (spec.scratchLength ?? 0) + SLACK;

  function* batches(morsel: TextMorsel, bytes: Uint8Array): Generator<Batch> {
    const { input, firstRecord } = morsel;
    asBuffer(morsel.bytes).copy(bytes, rawAt, morsel.start, morsel.end);
    for (let from = skippedFrom(firstRecord, input); from < morsel.count; from += rows) {
      const to = Math.min(from + rows, morsel.count);
      const error = framingErrorIn(() => copier.pad(morsel, from, to, bytes, rawAt));
      const end = error ? copier.row : to;
      const padded = { bytes, length: (end - from) * spec.lrecl, scratch, position: 0 };
      const block = { ...padded, firstRecord: firstRecord + from };
      for (const batch of fixedBatches(block, spec.lrecl, input)) {
        if (spec.keepsStored) batch.stored = storedLines(morsel, from, end);
        yield batch;
      }
      if (error) {
        const position = morsel.position + error.at - morsel.start;
        const hints = error.hint ? [error.hint] : spec.advisor?.onFraming(resample(input), spec);
        throw recordError(input, { record: firstRecord + end, position }, error.message, hints);
      }
    }
  }

  return {
    spec,
    morsels: (file, run, options) =>
      withOpenFile(file, run, spec, (input) => {
        checkPlain(input, spec);
        const framer = new TextFramer(input, spec, options.split?.position ?? 0);
        if ("chunks" in input)
          input = { ...input, chunks: framer.fullLines.watching(input.chunks) };
        return framedMorsels(input, options, pool, framer);
      }),
    batches: (morsel) =>
      withBuffer(rawAt + Math.max(morsel.end - morsel.start, HEADROOM + SLAB_DATA), (bytes) =>
        batches(morsel, bytes),
      ),
  };
}
