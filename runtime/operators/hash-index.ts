// The index of a hash table.

import { slotCountFor } from "../values/hash.ts";
import type { KeyFunctions } from "../memory/entry.ts";
import { fetchFound, fetchSlots, FOUND, HASHES } from "./vectors.ts";

/** A table with fewer keys stays in the processor's cache. It is sparse, so few keys collide. */
const CACHED_KEYS = 1 << 14;

/** The index of a hash table whose entries, all of one size, lie in one buffer. */
export class HashIndex {
  table: Int32Array;
  /** A hash's low bits choose a slot, which holds the high bits and the entry's number from 1. */
  slots: Int32Array;
  private readonly key: KeyFunctions;
  private readonly entrySize: number;

  constructor(key: KeyFunctions, entrySize: number, table: Int32Array, slots: Int32Array) {
    this.key = key;
    this.entrySize = entrySize;
    this.table = table;
    this.slots = slots;
  }

  /** How many slots are needed for this many keys. */
  static countFor(keys: number): number {
    return slotCountFor(Math.max(keys, Math.min(4 * keys, CACHED_KEYS - 1)));
  }

  get isLarge(): boolean {
    return this.slots.length > 4 * CACHED_KEYS;
  }

  /** Looks up a vector of entries. It leaves their hashes in HASHES, and their matches in FOUND. */
  find(words: Int32Array, first: number, size: number, count: number): void {
    const { key, table } = this;
    key.hashKeys(words, first, size, count);
    this.propose(count);
    for (let row = 0; (row = key.checkKeys(words, first, size, count, table, row)) < count; row++) {
      FOUND[row] = this.entryAt(this.slotOf(HASHES[row], words, first + row * size));
    }
  }

  /** Finds a candidate entry for each hash of the vector, and prefetches it. */
  propose(count: number): void {
    if (this.isLarge) fetchSlots(this.slots, count);
    probe(this.slots, this.entrySize, count);
    if (this.isLarge) fetchFound(this.table, this.entrySize, count);
  }

  /** The slot of the entry with the same key as `entry`, or else the empty one for it. */
  slotOf(hash: number, words: Int32Array, entry: number): number {
    const { slots, key, table } = this;
    const mask = slots.length - 1;
    let slot = hash & mask;
    for (let held; (held = slots[slot]) !== 0; slot = (slot + 1) & mask) {
      if (((held ^ hash) & ~mask) !== 0) continue;
      if (key.sameKey(table, this.entryAt(slot), words, entry)) break;
    }
    return slot;
  }

  /** The position of a slot's entry, or -1. */
  entryAt(slot: number): number {
    const { slots } = this;
    return slots[slot] === 0 ? -1 : ((slots[slot] & (slots.length - 1)) - 1) * this.entrySize;
  }

  set(slot: number, hash: number, number: number): void {
    this.slots[slot] = this.contentsFor(hash, number);
  }

  /**
   * Points a key's slot at an entry, and gives the position of the entry that it replaces, or -1.
   * Other threads may be doing the same for other keys, and may take an empty slot first.
   */
  replace(hash: number, number: number): number {
    const { slots, table, key } = this;
    const entry = number * this.entrySize;
    const contents = this.contentsFor(hash, number);
    for (;;) {
      const slot = this.slotOf(hash, table, entry);
      const earlier = this.entryAt(slot);
      if (earlier < 0) {
        if (Atomics.compareExchange(slots, slot, 0, contents) === 0) return -1;
      } else if (key.sameKey(table, earlier, table, entry)) {
        slots[slot] = contents;
        return earlier;
      }
    }
  }

  private contentsFor(hash: number, number: number): number {
    return (hash & -this.slots.length) | (number + 1);
  }

  /** Indexes a vector of the table's entries, whose keys must all be unique. */
  addDistinct(first: number, count: number): void {
    this.key.hashKeys(this.table, first * this.entrySize, this.entrySize, count);
    if (this.isLarge) fetchSlots(this.slots, count);
    this.place(first, count);
  }

  private place(first: number, count: number): void {
    const { slots } = this;
    const mask = slots.length - 1;
    for (let row = 0; row < count; row++) {
      let slot = HASHES[row] & mask;
      while (slots[slot] !== 0) slot = (slot + 1) & mask;
      this.set(slot, HASHES[row], first + row);
    }
  }
}

/** Finds the first slot that has each hash's high bits. */
function probe(slots: Int32Array, entrySize: number, count: number): void {
  const mask = slots.length - 1;
  for (let row = 0; row < count; row++) {
    const hash = HASHES[row];
    let held = slots[hash & mask];
    for (let slot = hash; held !== 0 && ((held ^ hash) & ~mask) !== 0;) {
      held = slots[(slot = (slot + 1) & mask)];
    }
    FOUND[row] = held === 0 ? -1 : Math.imul((held & mask) - 1, entrySize);
  }
}

/** Writes to each page. Reading a fresh page first costs two faults, and interrupts every core. */
export function prefaulted(slots: Int32Array): Int32Array {
  for (let index = 0; index < slots.length; index += 1024) slots[index] = 0;
  return slots;
}
