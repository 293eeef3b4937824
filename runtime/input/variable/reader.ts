// The reader of variable records.

import { Batch, MAX_BATCH_ROWS, type StoredRecords } from "../../core/batch.ts";
import type { Lease, MorselOptions, Reader, ReaderSpec } from "../../core/reader.ts";
import type { Input } from "../files/input.ts";
import { checkPlain, withOpenFile } from "../files/open.ts";
import { skippedFrom } from "../fixed/batches.ts";
import { VariableFramer, type Splittable } from "./framer.ts";
import { HEADER } from "./record-chain.ts";
import { framedMorsels, type SlabMorsel } from "./slab-morsels.ts";
import { SlabPool } from "./slabs.ts";

/** Records behind length words: V, BDW, RECORD, V-EXCLUSIVE and V-LE. */
export function variableReader(spec: ReaderSpec): Reader<SlabMorsel<Splittable>> {
  const pool = new SlabPool({ leastRecord: HEADER, scratchLength: spec.scratchLength });
  return {
    spec,
    morsels: (file, run, options) =>
      withOpenFile(file, run, spec, (input) => {
        checkPlain(input, spec);
        return variableMorsels(input, options, pool, spec);
      }),
    batches: (morsel) => variableBatches(morsel, spec),
  };
}

export function variableMorsels(
  input: Input,
  options: MorselOptions,
  pool: SlabPool,
  spec: ReaderSpec,
): AsyncIterable<Lease<SlabMorsel<Splittable>>> {
  return framedMorsels(input, options, pool, new VariableFramer(() => input.sample, spec));
}

export function* variableBatches(morsel: SlabMorsel, spec: ReaderSpec): Generator<Batch> {
  const { index, count, firstRecord } = morsel;
  for (let row = skippedFrom(firstRecord, morsel.input); row < count; row += MAX_BATCH_ROWS) {
    const end = Math.min(row + MAX_BATCH_ROWS, count);
    const batch = new Batch(morsel.bytes);
    batch.count = end - row;
    batch.starts = index.starts.subarray(row, end);
    batch.lengths = index.lengths.subarray(row, end);
    batch.firstRecord = firstRecord + row;
    batch.file = morsel.input.index;
    batch.scratch = morsel.scratch;
    if (spec.keepsStored) batch.stored = storedRecords(morsel, row, end);
    yield batch;
  }
}

function storedRecords(morsel: SlabMorsel, from: number, to: number): StoredRecords {
  const { ends } = morsel.index;
  const starts = new Int32Array(to - from);
  const lengths = new Int32Array(to - from);
  for (let row = from; row < to; row++) {
    const start = row === 0 ? morsel.start : ends[row - 1];
    starts[row - from] = start;
    lengths[row - from] = ends[row] - start;
  }
  return { bytes: morsel.bytes, starts, lengths };
}
