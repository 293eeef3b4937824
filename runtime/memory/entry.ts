// Entries: the rows that operators exchange.

import { Batch, MAX_BATCH_ROWS } from "../core/batch.ts";

// All that passes between operators, threads and machines is entries, back to back:
//
//   size (4 bytes) | key (whole words) | sequence (8 bytes) | the rest
//
// Keys and sequences sort as bytes. The sequence says where the row came in the input, so no two
// entries are equal, and sorting them is stable whichever thread made them.

export const KEY_AT = 4;
export const SEQUENCE_LENGTH = 8;

export function sizeOf(view: DataView, entry: number): number {
  return view.getInt32(entry, true);
}

/** A view from the start of a chunk on, with the slack that follows it. */
export function viewFrom(chunk: Uint8Array): DataView {
  return new DataView(chunk.buffer, chunk.byteOffset);
}

/** The words of a chunk of entries. */
export function wordsOf({ buffer, byteOffset, length }: Uint8Array): Int32Array {
  return new Int32Array(buffer, byteOffset, length / 4);
}

/** An empty batch over a chunk, with room for the starts of its rows. */
function batchOver(chunk: Uint8Array, starts: Int32Array): Batch {
  const batch = new Batch(new Uint8Array(chunk.buffer, chunk.byteOffset));
  batch.starts = starts;
  return batch;
}

/** A chunk of entries, in batches. */
export function* entryBatches(chunk: Uint8Array, starts: Int32Array): Generator<Batch> {
  const batch = batchOver(chunk, starts);
  for (let at = 0; at < chunk.length;) {
    const count = findStarts(batch.view, at, chunk.length, starts);
    at = starts[count - 1] + sizeOf(batch.view, starts[count - 1]);
    batch.count = count;
    batch.row = 0;
    yield batch;
  }
}

function findStarts(view: DataView, at: number, end: number, starts: Int32Array): number {
  let count = 0;
  for (; count < starts.length && at < end; at += sizeOf(view, at)) starts[count++] = at;
  return count;
}

export function newStarts(): Int32Array {
  return new Int32Array(MAX_BATCH_ROWS);
}

/** Functions that the compiler generates for a query's key. */
export interface KeyFunctions {
  readonly keyLength: number;
  sameKey(words: Int32Array, entry: number, otherWords: Int32Array, other: number): boolean;
  /** Leaves the hashes of a vector of entries in HASHES. */
  hashKeys(words: Int32Array, first: number, size: number, count: number): void;
  /**
   * Gives the first row from `row` on whose key differs from its entry in FOUND, or else `count`.
   */
  checkKeys(
    words: Int32Array,
    first: number,
    size: number,
    count: number,
    table: Int32Array,
    row: number,
  ): number;
}
