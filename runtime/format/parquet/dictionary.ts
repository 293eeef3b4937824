// Builds a column's dictionary.

import type { Column } from "./columns.ts";
import { MAX_ROWS } from "./row-groups.ts";

const MAX_ENTRIES = 1 << 14;
const SLOTS = 4 * MAX_ENTRIES;
/** A dictionary saves space only when its entries are each used about this often. */
const USES_AN_ENTRY = 4;
/** This many collisions for one value mean that hashing does not suit the column. */
const MAX_PROBES = 64;

export interface Dictionary {
  /** Where the first of each distinct value starts, and its size. */
  readonly starts: Int32Array;
  readonly sizes: Int32Array;
  /** The entry of each value. */
  readonly indexes: Int32Array;
}

/** Finds the distinct values of a column. A result lasts until the next is asked for. */
export class DictionaryBuilder {
  /** Each slot holds an entry's number, counting from 1, or 0 if it is empty. */
  private readonly slots = new Uint16Array(SLOTS);
  private readonly starts = new Int32Array(MAX_ENTRIES);
  private readonly sizes = new Int32Array(MAX_ENTRIES);
  private indexes = new Int32Array(MAX_ROWS);

  /** Gives undefined when the column has too many distinct values. */
  build({ view, starts, valueCount }: Column): Dictionary | undefined {
    const limit = Math.min(MAX_ENTRIES, Math.floor(valueCount / USES_AN_ENTRY));
    if (limit === 0) return undefined;
    IF_NESTED: if (this.indexes.length < valueCount) this.indexes = new Int32Array(2 * valueCount);
    this.slots.fill(0);
    const count = this.index(view, starts, valueCount, limit);
    if (count < 0) return undefined;
    return {
      starts: this.starts.subarray(0, count),
      sizes: this.sizes.subarray(0, count),
      indexes: this.indexes.subarray(0, valueCount),
    };
  }

  /** Gives the number of entries, or -1 if there are too many entries or collisions. */
  private index(view: DataView, values: Int32Array, valueCount: number, limit: number): number {
    const { slots, starts, sizes, indexes } = this;
    let count = 0;
    for (let i = 0; i < valueCount; i++) {
      const at = values[i];
      const size = (values[i + 1] - at) | 0;
      let slot = hashOf(view, at, size) >>> 16;
      for (let probes = 0; slots[slot] !== 0; slot = (slot + 1) & (SLOTS - 1)) {
        if (areSame(view, at, starts[slots[slot] - 1], size)) break;
        if (++probes === MAX_PROBES) return -1;
      }
      if (slots[slot] === 0) {
        if (count === limit) return -1;
        starts[count] = at;
        sizes[count] = size;
        slots[slot] = ++count;
      }
      indexes[i] = slots[slot] - 1;
    }
    return count;
  }
}

// A value has at least four bytes, so its last word may overlap the one before. A string starts
// with its size, so strings of two sizes differ at once.

function hashOf(view: DataView, at: number, size: number): number {
  const last = (at + size - 4) | 0;
  let hash = 0;
  for (; at < last; at = (at + 4) | 0) {
    hash = Math.imul(hash ^ view.getInt32(at, true), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return Math.imul(hash ^ view.getInt32(last, true), 0x85ebca6b);
}

function areSame(view: DataView, a: number, b: number, size: number): boolean {
  const last = (size - 4) | 0;
  for (let i = 0; i < last; i = (i + 4) | 0) {
    if (view.getInt32((a + i) | 0, true) !== view.getInt32((b + i) | 0, true)) return false;
  }
  return view.getInt32((a + last) | 0, true) === view.getInt32((b + last) | 0, true);
}
