import type { Batch } from "../batch.ts";
import { recordError } from "../input/faults.ts";
import { fixedBatches } from "../input/fixed.ts";
import { framedPieces, type SlabPiece, stretchOf } from "../input/framed.ts";
import { viewOf } from "../input/memory.ts";
import { reading } from "../input/open.ts";
import {
  type RangePiece,
  rangePieces,
  readPiece,
  readRange,
  type Stretch,
} from "../input/ranges.ts";
import { SlabPool } from "../input/slabs.ts";
import type { InputFile, Lease, Source, SourceSpec } from "../input/source.ts";
import type { Dictionary } from "./dictionary.ts";
import { CHECKSUM, checksumOf, RECREATE } from "./format.ts";
import { type BlockDetails, checkMagic, placed, StoredFramer, storedGrid } from "./reader.ts";

type StoredPiece = RangePiece | SlabPiece<BlockDetails>;

/** Self-defining data sets that must have this dictionary. */
export function storedSource(spec: SourceSpec, dictionary: Dictionary): Source<StoredPiece> {
  const pool = new SlabPool(spec);
  const { recordLength } = dictionary;

  /** Gives each block's records once it has passed its checksum, and returns the last checksum. */
  function* blocks(
    file: InputFile,
    stretch: Stretch,
    { unitRecords, headerLength, previous }: BlockDetails,
  ): Generator<Batch, number> {
    const view = viewOf(stretch.bytes);
    let { firstRecord } = stretch;
    for (let at = headerLength; at < stretch.length; firstRecord += unitRecords) {
      const length = Math.min(unitRecords * recordLength, stretch.length - at - CHECKSUM);
      const bytes = stretch.bytes.subarray(at);
      const position = stretch.position + at;
      previous = checksumOf(bytes.subarray(0, length), previous);
      if (previous !== view.getUint32(at + length)) {
        const problem = "the block that starts here fails its checksum: the file has been altered";
        throw recordError(file, { record: firstRecord, position }, problem, [RECREATE]);
      }
      const scratch = stretch.scratch - at;
      yield* fixedBatches({ bytes, length, scratch, position, firstRecord }, recordLength, file);
      at += length + CHECKSUM;
    }
    return previous;
  }

  function* rangeBatches(piece: RangePiece): Generator<Batch> {
    const before = new Uint8Array(CHECKSUM);
    readPiece(piece, before, piece.position - CHECKSUM);
    let previous = viewOf(before).getUint32(0);
    for (const stretch of readRange(piece, spec.scratchLength)) {
      const details = { unitRecords: piece.unitRecords, headerLength: 0, previous };
      previous = yield* blocks(piece.input, stretch, details);
    }
  }

  return {
    spec,
    isReadByEachThread: true,
    pieces: (file, run, options) =>
      reading<Lease<StoredPiece>>(file, run, (input) => {
        checkMagic(input);
        if ("chunks" in input) {
          return framedPieces(input, options, pool, new StoredFramer(file, dictionary));
        }
        const grid = placed(file, () => storedGrid(input, dictionary));
        return rangePieces(input, grid, options);
      }),
    batches: (piece) =>
      "fd" in piece ? rangeBatches(piece) : blocks(piece.input, stretchOf(piece), piece.details),
    advise: () => ["the value was copied as it stood from the data set that this one was made of"],
  };
}
