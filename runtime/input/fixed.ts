import { Batch, MAX_BATCH_ROWS } from "../batch.ts";
import { adviseOnValue } from "./detect/accidents.ts";
import { whatWouldFit } from "./detect/advice.ts";
import { checkFit } from "./detect/fit.ts";
import { Misfit, recordError } from "./faults.ts";
import { framedPieces, type Framer, skippedFrom, type SlabPiece, stretchOf } from "./framed.ts";
import { type Input, type OpenFile, reading } from "./open.ts";
import { type Grid, type RangePiece, rangePieces, readRange, type Stretch } from "./ranges.ts";
import { SlabPool } from "./slabs.ts";
import type { InputFile, Lease, Source, SourceSpec } from "./source.ts";

type FixedPiece = RangePiece | SlabPiece;

/** Records of one length, back to back. */
export function fixedSource(spec: SourceSpec): Source<FixedPiece> {
  const pool = new SlabPool(spec);
  return {
    spec,
    isReadByEachThread: true,
    pieces: (file, run, options) =>
      reading<Lease<FixedPiece>>(file, run, (input) => {
        checkFit(input, spec);
        if ("fd" in input) return rangePieces(input, gridOf(input, spec), options);
        return framedPieces(input, options, pool, fixedFramer(input, spec));
      }),
    *batches(piece) {
      const stretches = "fd" in piece ? readRange(piece, spec.scratchLength) : [stretchOf(piece)];
      for (const stretch of stretches) yield* fixedBatches(stretch, spec.lrecl, piece.input);
    },
    advise: (file, field, bytes) => adviseOnValue(spec, file, field, bytes),
  };
}

export function* fixedBatches(stretch: Stretch, lrecl: number, file: InputFile): Generator<Batch> {
  const count = stretch.length / lrecl;
  for (let row = skippedFrom(stretch.firstRecord, file); row < count; row += MAX_BATCH_ROWS) {
    const batch = new Batch(stretch.bytes.subarray(row * lrecl));
    batch.count = Math.min(MAX_BATCH_ROWS, count - row);
    batch.firstRecord = stretch.firstRecord + row;
    batch.file = file.index;
    batch.scratch = stretch.scratch - row * lrecl;
    yield batch;
  }
}

function gridOf({ file, size, sample }: OpenFile, spec: SourceSpec): Grid {
  const { lrecl } = spec;
  if (size % lrecl === 0) return { position: 0, length: size, unitLength: lrecl, unitRecords: 1 };
  const last = { record: Math.ceil(size / lrecl), position: size - (size % lrecl) };
  throw recordError(file, last, leftOver(size, lrecl), whatWouldFit(sample, spec));
}

function fixedFramer({ sample }: Input, spec: SourceSpec): Framer<undefined> {
  const { lrecl } = spec;
  let size = 0;
  return {
    frame(slab, isLast) {
      slab.count = Math.floor((slab.end - slab.start) / lrecl);
      slab.start += slab.count * lrecl;
      size += slab.count * lrecl;
      if (!isLast || slab.start === slab.end) return;
      size += slab.end - slab.start;
      throw new Misfit(leftOver(size, lrecl), slab.start);
    },
    details: () => undefined,
    hints: () => whatWouldFit({ ...sample, size }, spec),
  };
}

function leftOver(size: number, lrecl: number): string {
  return `the file's ${size} bytes are no multiple of the record length ${lrecl}: ${size % lrecl} remain`;
}
