// Partitions entries by hash.

import { wordsOf, type KeyFunctions } from "../../memory/entry.ts";
import type { LocalState } from "../../memory/local-state.ts";
import { pageCount, pageSizeOf, type Pages } from "../../memory/pages.ts";
import { HASHES, VECTOR_SIZE } from "../vectors.ts";

const PARTITION_BITS = 5;
const PARTITIONS = 1 << PARTITION_BITS;
/** A hash has enough bits to partition the groups this many times. */
export const LEVELS = 6;

/** Entries, by partition of their hashes. A key is in the same partition in each such list. */
export type Partitioned = readonly Pages[];

/** Partitions entries of one size. They stay where they are if the budget has room for them. */
export function partitionEntries(
  entries: Uint8Array,
  size: number,
  key: KeyFunctions,
  level: number,
  state: LocalState,
): Partitioned {
  const words = wordsOf(entries);
  const partitions = new Uint8Array(entries.length / size);
  const ends = new Int32Array(PARTITIONS);
  for (let first = 0; first < partitions.length; first += VECTOR_SIZE) {
    const count = Math.min(VECTOR_SIZE, partitions.length - first);
    key.hashKeys(words, first * size, size, count);
    countPartitions(partitions.subarray(first, first + count), level, ends);
  }
  for (let partition = 1; partition < PARTITIONS; partition++)
    ends[partition] += ends[partition - 1];
  arrange(words, size / 4, partitions, ends);

  const file = state.reserve(entries.length) ? undefined : state.spillFile;
  const home = file?.descriptor ?? (entries.buffer as SharedArrayBuffer);
  const base = file?.end ?? 0;
  file?.append(entries);
  const pageRows = Math.ceil(pageSizeOf(state) / size);
  return Array.from(ends, (end, partition) => {
    const bounds: number[] = [];
    for (let row = ends[partition - 1] ?? 0; row < end; row += pageRows) bounds.push(row);
    return { home, bounds: Float64Array.from([...bounds, end], (row) => base + row * size) };
  });
}

function countPartitions(partitions: Uint8Array, level: number, counts: Int32Array): void {
  for (let row = 0; row < partitions.length; row++) {
    const partition = (HASHES[row] << (PARTITION_BITS * level)) >>> (32 - PARTITION_BITS);
    partitions[row] = partition;
    counts[partition]++;
  }
}

/** Moves each entry to its partition by swaps, since touching fresh memory costs more. */
function arrange(words: Int32Array, width: number, partitions: Uint8Array, ends: Int32Array): void {
  const next = ends.map((_, partition) => ends[partition - 1] ?? 0);
  // A sweep moves each entry that it finds just once, so no swap waits for the one before.
  while (next.some((row, partition) => row < ends[partition])) {
    ends.forEach((end, partition) => sweep(words, width, partitions, next, next[partition], end));
  }
}

function sweep(
  words: Int32Array,
  width: number,
  partitions: Uint8Array,
  next: Int32Array,
  row: number,
  end: number,
): void {
  for (; row < end; row++) {
    const other = next[partitions[row]]++;
    partitions[row] = partitions[other];
    for (let a = row * width, b = other * width, last = a + width; a < last; a++, b++) {
      const word = words[a];
      words[a] = words[b];
      words[b] = word;
    }
  }
}

/** For each partition that has any entries, its part of each list. */
export function partitionsOf(lists: readonly Partitioned[]): Pages[][] {
  return Array.from({ length: PARTITIONS }, (_, partition) =>
    lists.map((list) => list[partition]).filter((pages) => pageCount(pages) > 0),
  ).filter((parts) => parts.length > 0);
}
