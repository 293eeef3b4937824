import { type Batch, MAX_BATCH_ROWS, SLACK } from "../batch.ts";
import { adviseOnValue } from "./detect/accidents.ts";
import { adviseOnFile } from "./detect/advice.ts";
import { checkFit } from "./detect/fit.ts";
import { recordError } from "./faults.ts";
import { fixedBatches } from "./fixed.ts";
import { framedPieces, misfitIn, skippedFrom, type SlabPiece } from "./framed.ts";
import { LineCopier } from "./line-copier.ts";
import { asBuffer, withBuffer } from "./memory.ts";
import { reading } from "./open.ts";
import { HEADROOM, SLAB_DATA, SlabPool } from "./slabs.ts";
import type { Source, SourceSpec } from "./source.ts";
import { storedLines } from "./text-copy.ts";
import { type TextDetails, TextFramer } from "./text-framer.ts";

export type TextPiece = SlabPiece<TextDetails>;

const PADDED_LENGTH = 1 << 18;

/** Lines, as fixed records padded with blanks. `characters` are those of the page's 256 bytes. */
export function textSource(spec: SourceSpec, characters: string): Source<TextPiece> {
  const pool = new SlabPool({ leastRecord: 2 });
  const copier = new LineCopier(spec, characters);
  const rows = Math.min(MAX_BATCH_ROWS, Math.floor(PADDED_LENGTH / spec.lrecl) || 1);
  const scratch = rows * spec.lrecl + SLACK;
  const stage = scratch + (spec.scratchLength ?? 0) + SLACK;

  function* batches(piece: TextPiece, bytes: Uint8Array): Generator<Batch> {
    const { input, firstRecord } = piece;
    asBuffer(piece.bytes).copy(bytes, stage, piece.start, piece.end);
    for (let from = skippedFrom(firstRecord, input); from < piece.count; from += rows) {
      const to = Math.min(from + rows, piece.count);
      const misfit = misfitIn(() => copier.pad(piece, from, to, bytes, stage));
      const end = misfit ? copier.row : to;
      const padded = { bytes, length: (end - from) * spec.lrecl, scratch, position: 0 };
      const stretch = { ...padded, firstRecord: firstRecord + from };
      for (const batch of fixedBatches(stretch, spec.lrecl, input)) {
        if (spec.keepsStored) batch.stored = storedLines(piece, from, end);
        yield batch;
      }
      if (misfit) {
        const position = piece.position + misfit.at - piece.start;
        const hints = misfit.hint ? [misfit.hint] : adviseOnFile(input, spec);
        throw recordError(input, { record: firstRecord + end, position }, misfit.message, hints);
      }
    }
  }

  return {
    spec,
    pieces: (file, run, options) =>
      reading(file, run, (input) => {
        checkFit(input, spec);
        const framer = new TextFramer(input, spec, options.shard?.position ?? 0);
        return framedPieces(input, options, pool, framer);
      }),
    batches: (piece) =>
      withBuffer(stage + Math.max(piece.end - piece.start, HEADROOM + SLAB_DATA), (bytes) =>
        batches(piece, bytes),
      ),
    advise: (file, field, bytes) => adviseOnValue(spec, file, field, bytes),
  };
}
