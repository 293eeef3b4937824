import { Batch, MAX_BATCH_ROWS, type StoredRecords } from "../batch.ts";
import { HEADER } from "./chain.ts";
import { adviseOnValue } from "./detect/accidents.ts";
import { checkFit } from "./detect/fit.ts";
import { framedPieces, skippedFrom, type SlabPiece } from "./framed.ts";
import { reading, type Input } from "./open.ts";
import { SlabPool } from "./slabs.ts";
import type { Lease, PieceOptions, Source, SourceSpec } from "./source.ts";
import { type Cuttable, VariableFramer } from "./variable-framer.ts";

/** Records behind length words: V, BDW, RECORD, V-EXCLUSIVE and V-LE. */
export function variableSource(spec: SourceSpec): Source<SlabPiece<Cuttable>> {
  const pool = new SlabPool({ leastRecord: HEADER, scratchLength: spec.scratchLength });
  return {
    spec,
    pieces: (file, run, options) =>
      reading(file, run, (input) => {
        checkFit(input, spec);
        return variablePieces(input, options, pool, spec);
      }),
    batches: (piece) => variableBatches(piece, spec),
    advise: (file, field, bytes) => adviseOnValue(spec, file, field, bytes),
  };
}

export function variablePieces(
  input: Input,
  options: PieceOptions,
  pool: SlabPool,
  spec: SourceSpec,
): AsyncIterable<Lease<SlabPiece<Cuttable>>> {
  return framedPieces(input, options, pool, new VariableFramer(() => input.sample, spec));
}

export function* variableBatches(piece: SlabPiece, spec: SourceSpec): Generator<Batch> {
  const { index, count, firstRecord } = piece;
  for (let row = skippedFrom(firstRecord, piece.input); row < count; row += MAX_BATCH_ROWS) {
    const end = Math.min(row + MAX_BATCH_ROWS, count);
    const batch = new Batch(piece.bytes);
    batch.count = end - row;
    batch.starts = index.starts.subarray(row, end);
    batch.lengths = index.lengths.subarray(row, end);
    batch.firstRecord = firstRecord + row;
    batch.file = piece.file;
    batch.scratch = piece.scratch;
    if (spec.keepsStored) batch.stored = storedRecords(piece, row, end);
    yield batch;
  }
}

function storedRecords(piece: SlabPiece, from: number, to: number): StoredRecords {
  const { ends } = piece.index;
  const starts = new Int32Array(to - from);
  const lengths = new Int32Array(to - from);
  for (let row = from; row < to; row++) {
    const start = row === 0 ? piece.start : ends[row - 1];
    starts[row - from] = start;
    lengths[row - from] = ends[row] - start;
  }
  return { bytes: piece.bytes, starts, lengths };
}
