import { slotCountFor } from "../values/hash.ts";
import { KEY_AT, type KeyFunctions } from "./entry.ts";

/** Keys are looked up this many at a time, so that their cache misses overlap. */
export const STEP = 256;

/** A smaller table stays in the processor's cache. It is kept sparse, so that few keys collide. */
export const CACHED_KEYS = 1 << 14;

/**
 * The index of a hash table whose entries lie in one buffer. Each slot is a pair: a hash, and its
 * entry's position plus one.
 */
export class Slots {
  pairs: Int32Array;
  /** Of the entries that `hashStep` was given. */
  readonly hashes = new Int32Array(STEP);
  private readonly key: KeyFunctions;
  /** What `warm` read, so that the optimiser keeps the reading. */
  private readonly seen = new Int32Array(1);

  constructor(key: KeyFunctions, pairs: Int32Array = new Int32Array(2)) {
    this.key = key;
    this.pairs = pairs;
  }

  /** How long `pairs` must be for so many keys. */
  static lengthFor(keys: number): number {
    return 2 * slotCountFor(Math.max(keys, Math.min(4 * keys, CACHED_KEYS - 1)));
  }

  /** The slot of the entry with the same key as `entry`, or else the empty one for it. */
  find(table: DataView, hash: number, view: DataView, entry: number): number {
    const { pairs } = this;
    const mask = pairs.length - 2;
    let slot = (hash << 1) & mask;
    for (let held; (held = pairs[slot + 1]) !== 0; slot = (slot + 2) & mask) {
      if (pairs[slot] === hash && this.key.sameKey(table, held - 1, view, entry)) break;
    }
    return slot;
  }

  /** The position of a slot's entry, or -1. */
  entryAt(slot: number): number {
    return this.pairs[slot + 1] - 1;
  }

  set(slot: number, hash: number, entry: number): void {
    this.pairs[slot] = hash;
    this.pairs[slot + 1] = entry + 1;
  }

  hashStep(view: DataView, first: number, count: number, size: number): void {
    const { hashes, key } = this;
    for (let index = 0; index < count; index++)
      hashes[index] = key.hashKey(view, first + index * size);
  }

  /** Brings the step's slots, and then their entries, into the cache. No read waits for another. */
  warm(table: DataView, count: number, entrySize: number): void {
    const { hashes, pairs } = this;
    if (pairs.length <= 8 * CACHED_KEYS) return;
    const mask = pairs.length - 2;
    let seen = 0;
    for (let index = 0; index < count; index++) seen |= pairs[(hashes[index] << 1) & mask];
    for (let index = 0; index < count; index++) {
      const hash = hashes[index];
      const slot = (hash << 1) & mask;
      // Most keys are in their own slot or the next. A branch here would stall the reading.
      const held = pairs[((slot + 2 * +(pairs[slot] !== hash)) & mask) + 1];
      seen |= table.getUint8(held + KEY_AT) | table.getUint8(held + entrySize - 2);
    }
    this.seen[0] = seen;
  }

  /** Makes room for so many keys in all. */
  reserve(keys: number): void {
    const old = this.pairs;
    const length = Slots.lengthFor(keys);
    if (old.length >= length) return;
    const pairs = (this.pairs = new Int32Array(length));
    const mask = pairs.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (pairs[slot + 1] !== 0) slot = (slot + 2) & mask;
      pairs[slot] = old[from];
      pairs[slot + 1] = old[from + 1];
    }
  }
}
