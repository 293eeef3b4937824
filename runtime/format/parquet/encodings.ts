import type { RowBuffer } from "../../row-buffer.ts";
import { copyWords } from "../../values/text.ts";
import type { Cells } from "./row-group.ts";

const MAX_ENTRIES = 1 << 14;
const SLOTS = 4 * MAX_ENTRIES;
/** A dictionary pays only when its entries are each used about this often. */
const USES_AN_ENTRY = 4;
/** So many collisions for one value mean that hashing does not suit the column. */
const MAX_PROBES = 64;

export interface Dictionary {
  /** Where the first cell of each distinct value starts. */
  readonly entries: Int32Array;
  /** The entry of each value. */
  readonly indexes: Int32Array;
}

/** Appends the cells at `starts` in the plain encoding, where only strings keep their sizes. */
export function appendPlain(
  page: RowBuffer,
  view: DataView,
  starts: Int32Array,
  isString: boolean,
): void {
  const skipped = isString ? 0 : 4;
  for (let i = 0; i < starts.length; i++) {
    const size = view.getInt32(starts[i], true) + 4 - skipped;
    const end = page.reserve(size);
    copyWords(view, starts[i] + skipped, page.view, end, size);
    page.end = end + size;
  }
}

/** Finds the distinct values of a column. A result lasts until the next is asked for. */
export class DictionaryBuilder {
  /** An entry's number from 1, or 0. */
  private readonly slots = new Uint16Array(SLOTS);
  private readonly entries = new Int32Array(MAX_ENTRIES);
  private indexes = new Int32Array(0);

  /** Undefined when the column has too many distinct values. */
  build({ view, starts }: Cells): Dictionary | undefined {
    const limit = Math.min(MAX_ENTRIES, Math.floor(starts.length / USES_AN_ENTRY));
    if (limit === 0) return undefined;
    if (this.indexes.length < starts.length) this.indexes = new Int32Array(starts.length);
    const { slots, entries, indexes } = this;
    slots.fill(0);
    let count = 0;
    for (let i = 0; i < starts.length; i++) {
      const at = starts[i];
      let slot = hashOfCell(view, at) >>> 16;
      for (let probes = 0; slots[slot] !== 0; slot = (slot + 1) % SLOTS) {
        if (areSameCells(view, at, entries[slots[slot] - 1])) break;
        if (++probes === MAX_PROBES) return undefined;
      }
      if (slots[slot] === 0) {
        if (count === limit) return undefined;
        entries[count++] = at;
        slots[slot] = count;
      }
      indexes[i] = slots[slot] - 1;
    }
    return { entries: entries.subarray(0, count), indexes: indexes.subarray(0, starts.length) };
  }
}

/** The bytes of a value that are past its last whole word. */
function tailOf(view: DataView, at: number, size: number): number {
  return view.getInt32(at + 4 + (size & ~3), true) & ((1 << (size << 3)) - 1);
}

function hashOfCell(view: DataView, at: number): number {
  const size = view.getInt32(at, true);
  let hash = size;
  for (let i = 4; i <= size; i += 4) {
    hash = Math.imul(hash ^ view.getInt32(at + i, true), 0x9e3779b1);
    hash ^= hash >>> 15;
  }
  return Math.imul(hash ^ tailOf(view, at, size), 0x85ebca6b);
}

function areSameCells(view: DataView, a: number, b: number): boolean {
  const size = view.getInt32(a, true);
  for (let i = 0; i <= size; i += 4) {
    if (view.getInt32(a + i, true) !== view.getInt32(b + i, true)) return false;
  }
  return tailOf(view, a, size) === tailOf(view, b, size);
}
