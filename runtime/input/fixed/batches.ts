// Fixed records, in batches.

import { Batch, MAX_BATCH_ROWS } from "../../core/batch.ts";
import type { InputFile } from "../../core/reader.ts";

/** Whole records in memory. The scratch bytes start at `scratch`, and SLACK bytes follow them. */
export interface RecordBlock {
  readonly bytes: Uint8Array;
  readonly length: number;
  readonly scratch: number;
  /** Where the records start in their file. */
  readonly position: number;
  readonly firstRecord: number;
}

/** How many of the records from `firstRecord` on are headers to skip. */
export function skippedFrom(firstRecord: number, { dataset }: InputFile): number {
  return Math.max(0, (dataset.skip ?? 0) + 1 - firstRecord);
}

export function* fixedBatches(
  block: RecordBlock,
  lrecl: number,
  file: InputFile,
): Generator<Batch> {
  const count = block.length / lrecl;
  for (let row = skippedFrom(block.firstRecord, file); row < count; row += MAX_BATCH_ROWS) {
    const batch = new Batch(block.bytes.subarray(row * lrecl));
    batch.count = Math.min(MAX_BATCH_ROWS, count - row);
    batch.firstRecord = block.firstRecord + row;
    batch.file = file.index;
    batch.scratch = block.scratch - row * lrecl;
    yield batch;
  }
}
