import { slotCountFor } from "../values/hash.ts";
import type { KeyFunctions } from "./entry.ts";

/** Keys are looked up this many at a time, in short loops whose cache misses overlap. */
export const STEP = 1024;

// A step's arrays are constants, which the optimiser reads without checking what they are.

/** The hash of each key of the step in hand. */
export const HASHES = /* @__PURE__ */ new Int32Array(STEP);
/** The position of the entry that each has found, or -1. */
export const FOUND = /* @__PURE__ */ new Int32Array(STEP);
/** The words to be fetched. */
const WANTED = /* @__PURE__ */ new Int32Array(2 * STEP + 8);

/** A smaller table stays in the processor's cache. It is kept sparse, so that few keys collide. */
const CACHED_KEYS = 1 << 14;

/** The index of a hash table whose entries, all of one size, lie in one buffer. */
export class Slots {
  table: Int32Array;
  /** A hash's low bits choose a slot. That holds its high bits, and its entry's number from 1. */
  slots: Int32Array;
  private readonly key: KeyFunctions;
  private readonly entrySize: number;

  constructor(key: KeyFunctions, entrySize: number, table: Int32Array, slots: Int32Array) {
    this.key = key;
    this.entrySize = entrySize;
    this.table = table;
    this.slots = slots;
  }

  /** How many slots so many keys need. */
  static countFor(keys: number): number {
    return slotCountFor(Math.max(keys, Math.min(4 * keys, CACHED_KEYS - 1)));
  }

  get isLarge(): boolean {
    return this.slots.length > 4 * CACHED_KEYS;
  }

  /** Looks up a step of entries. It leaves their hashes in HASHES, and what they find in FOUND. */
  find(words: Int32Array, first: number, size: number, count: number): void {
    const { key, table } = this;
    key.hashKeys(words, first, size, count);
    if (this.isLarge) this.fetchSlots(count);
    probe(this.slots, this.entrySize, count);
    if (this.isLarge) this.fetchEntries(count);
    for (let row = 0; (row = key.checkKeys(words, first, size, count, table, row)) < count; row++) {
      FOUND[row] = this.entryAt(this.slotOf(HASHES[row], words, first + row * size));
    }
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
    this.slots[slot] = (hash & -this.slots.length) | (number + 1);
  }

  /** Puts a step of the table's entries, whose keys no others have, in their slots. */
  addDistinct(first: number, count: number): void {
    this.key.hashKeys(this.table, first * this.entrySize, this.entrySize, count);
    if (this.isLarge) this.fetchSlots(count);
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

  /** Brings both ends of the entries that were found into the cache. */
  fetchEntries(count: number): void {
    fetch(this.table, wantEntries(this.entrySize, count));
  }

  private fetchSlots(count: number): void {
    wantSlots(this.slots.length - 1, count);
    fetch(this.slots, count);
  }
}

/** Gives each hash the first entry whose slot has its high bits. Most often the key is the same. */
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
    // Unless it is -1. A branch here could not be predicted.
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
    // Reads whose results went nowhere would be left out.
    WANTED[index] = seen;
  }
}

/** A fresh page that is read before it is written costs two faults, and interrupts every core. */
export function touched(slots: Int32Array): Int32Array {
  for (let index = 0; index < slots.length; index += 1024) slots[index] = 0;
  return slots;
}
