import { slotCountFor } from "../values/hash.ts";
import { KEY_AT, type KeyFunctions } from "./entry.ts";

/** Keys are looked up this many at a time, in short loops whose cache misses overlap. */
export const STEP = 512;

/** A smaller table stays in the processor's cache. It is kept sparse, so that few keys collide. */
const CACHED_KEYS = 1 << 14;

/** The index of a hash table whose entries lie in one buffer. */
export class Slots {
  table: DataView;
  /** For each slot, a hash and then its entry's position plus one. */
  pairs: Int32Array;
  /** For each key of the step in hand: its hash, and its entry's position or -1. */
  readonly hashes = new Int32Array(STEP);
  readonly found = new Int32Array(STEP);
  private readonly key: KeyFunctions;
  private readonly entrySize: number;

  constructor(key: KeyFunctions, entrySize: number, table: DataView, pairs: Int32Array) {
    this.key = key;
    this.entrySize = entrySize;
    this.table = table;
    this.pairs = pairs;
  }

  /** How long `pairs` must be for so many keys. */
  static lengthFor(keys: number): number {
    return 2 * slotCountFor(Math.max(keys, Math.min(4 * keys, CACHED_KEYS - 1)));
  }

  /** Brings the step's slots, and then their entries, into the cache. No read waits for another. */
  warm(count: number): void {
    const { hashes, found, pairs, table, entrySize } = this;
    if (pairs.length <= 8 * CACHED_KEYS) return;
    const mask = pairs.length - 2;
    for (let row = 0; row < count; row++) found[row] = pairs[(hashes[row] << 1) & mask];
    for (let row = 0; row < count; row++) {
      // Most keys are in their own slot or the next. A branch here would stall the reading.
      const slot = ((hashes[row] + +(found[row] !== hashes[row])) << 1) & mask;
      const held = pairs[slot + 1] & -+(pairs[slot] === hashes[row]);
      found[row] = table.getUint8(held + KEY_AT) | table.getUint8(held + entrySize - 2);
    }
  }

  /** The slot of the entry with the same key as `entry`, or else the empty one for it. */
  slotOf(hash: number, view: DataView, entry: number): number {
    const { pairs } = this;
    const mask = pairs.length - 2;
    let slot = (hash << 1) & mask;
    for (let held; (held = pairs[slot + 1]) !== 0; slot = (slot + 2) & mask) {
      if (pairs[slot] === hash && this.key.sameKey(this.table, held - 1, view, entry)) break;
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

  /** Makes room for so many keys in all. */
  reserve(keys: number): void {
    const old = this.pairs;
    const length = Slots.lengthFor(keys);
    if (old.length >= length) return;
    const pairs = (this.pairs = touched(new Int32Array(length)));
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

/** A fresh page that is read before it is written costs two faults, and interrupts every core. */
export function touched(pairs: Int32Array): Int32Array {
  for (let index = 0; index < pairs.length; index += 1024) pairs[index] = 0;
  return pairs;
}
