// Vectors of keys, and prefetching.

/** Keys are looked up this many at a time, in short loops whose cache misses overlap. */
export const VECTOR_SIZE = 1024;

// A vector's arrays are constants, so the optimiser reads them without checking their types.

/** The hash of each key of the current vector. */
export const HASHES = /* @__PURE__ */ new Int32Array(VECTOR_SIZE);
/** The position of the entry that each key has found, or -1. */
export const FOUND = /* @__PURE__ */ new Int32Array(VECTOR_SIZE);
/** The words to be fetched. */
const WANTED = /* @__PURE__ */ new Int32Array(2 * VECTOR_SIZE + 8);

/** Brings the slots of the vector's hashes into the cache. */
export function fetchSlots(slots: Int32Array, count: number): void {
  wantSlots(slots.length - 1, count);
  fetch(slots, count);
}

/** Brings both ends of the entries that were found into the cache. */
export function fetchFound(table: Int32Array, entrySize: number, count: number): void {
  fetch(table, wantEntries(entrySize, count));
}

function wantSlots(mask: number, count: number): void {
  for (let row = 0; row < count; row++) WANTED[row] = HASHES[row] & mask;
}

function wantEntries(entrySize: number, count: number): number {
  const last = (entrySize >> 2) - 1;
  let wanted = 0;
  for (let row = 0; row < count; row++) {
    const entry = FOUND[row];
    WANTED[wanted] = entry >> 2;
    WANTED[wanted + 1] = (entry >> 2) + last;
    // This adds two unless the entry is -1. A branch here could not be predicted.
    wanted += ~(entry >> 31) & 2;
  }
  return wanted;
}

/** Reads the wanted words. The fewer instructions between the reads, the more are under way. */
function fetch(words: Int32Array, count: number): void {
  WANTED.fill(0, count, count + 8);
  for (let index = 0; index < count; index += 8) {
    let seen = words[WANTED[index]] ^ words[WANTED[index + 1]];
    seen ^= words[WANTED[index + 2]] ^ words[WANTED[index + 3]];
    seen ^= words[WANTED[index + 4]] ^ words[WANTED[index + 5]];
    seen ^= words[WANTED[index + 6]] ^ words[WANTED[index + 7]];
    // The result is stored, or the optimiser would remove the reads.
    WANTED[index] = seen;
  }
}
