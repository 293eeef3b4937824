// The reader of self-defining data sets.

import type { Batch } from "../core/batch.ts";
import type { Advisor, InputFile, Lease, Reader, ReaderSpec } from "../core/reader.ts";
import { viewOf } from "../input/files/buffers.ts";
import { recordError } from "../input/files/errors.ts";
import { withOpenFile } from "../input/files/open.ts";
import { fixedBatches, type RecordBlock } from "../input/fixed/batches.ts";
import { rangeMorsels, readMorsel, readRange, type RangeMorsel } from "../input/fixed/ranges.ts";
import { blockOf, framedMorsels, type SlabMorsel } from "../input/variable/slab-morsels.ts";
import { SlabPool } from "../input/variable/slabs.ts";
import type { Dictionary } from "./dictionary.ts";
import { CHECKSUM, checksumOf, RECREATE } from "./format.ts";
import {
  checkMagic,
  withBytePosition,
  StoredFramer,
  storedUnits,
  type BlockDetails,
} from "./framer.ts";

type StoredMorsel = RangeMorsel | SlabMorsel<BlockDetails>;

/** Such a file describes itself, so only its values can be wrong. */
const STORED_ADVISOR: Advisor = {
  checkFit() {},
  onFraming: () => [],
  onValue: () => ["the value was copied as it stood from the data set that this one was made of"],
};

/** Self-defining data sets that must have this dictionary. */
export function storedReader(spec: ReaderSpec, dictionary: Dictionary): Reader<StoredMorsel> {
  const pool = new SlabPool(spec);
  const { recordLength } = dictionary;

  /** Gives each block's records once it has passed its checksum, and returns the last checksum. */
  function* blocks(
    file: InputFile,
    block: RecordBlock,
    { unitRecords, headerLength, previous }: BlockDetails,
  ): Generator<Batch, number> {
    const view = viewOf(block.bytes);
    let { firstRecord } = block;
    for (let at = headerLength; at < block.length; firstRecord += unitRecords) {
      const length = Math.min(unitRecords * recordLength, block.length - at - CHECKSUM);
      const bytes = block.bytes.subarray(at);
      const position = block.position + at;
      previous = checksumOf(bytes.subarray(0, length), previous);
      if (previous !== view.getUint32(at + length)) {
        const problem = "the block that starts here fails its checksum: the file has been altered";
        throw recordError(file, { record: firstRecord, position }, problem, [RECREATE]);
      }
      const scratch = block.scratch - at;
      yield* fixedBatches({ bytes, length, scratch, position, firstRecord }, recordLength, file);
      at += length + CHECKSUM;
    }
    return previous;
  }

  function* rangeBatches(morsel: RangeMorsel): Generator<Batch> {
    const before = new Uint8Array(CHECKSUM);
    readMorsel(morsel, before, morsel.position - CHECKSUM);
    let previous = viewOf(before).getUint32(0);
    for (const block of readRange(morsel, spec.scratchLength)) {
      const details = { unitRecords: morsel.unitRecords, headerLength: 0, previous };
      previous = yield* blocks(morsel.input, block, details);
    }
  }

  return {
    spec: { ...spec, advisor: STORED_ADVISOR },
    isReadByEachThread: true,
    morsels: (file, run, options) =>
      withOpenFile<Lease<StoredMorsel>>(file, run, spec, (input) => {
        checkMagic(input);
        if ("chunks" in input) {
          return framedMorsels(input, options, pool, new StoredFramer(file, dictionary));
        }
        const units = withBytePosition(file, () => storedUnits(input, dictionary));
        return rangeMorsels(input, units, options);
      }),
    batches: (morsel) =>
      "fd" in morsel ? rangeBatches(morsel) : blocks(morsel.input, blockOf(morsel), morsel.details),
  };
}
