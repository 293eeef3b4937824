import type { Engine } from "./engine.ts";
import { MISSING, pairsInABatch, Pairs, type HashJoinSpec } from "./pairs.ts";
import { Slots, STEP, touched } from "./slots.ts";
import type { Thread } from "./thread.ts";

/** The right side of a hash join. It is in shared memory, so every thread probes the one table. */
export interface JoinTable {
  readonly entries: Uint8Array;
  /** The pairs of its `Slots`. Each leads to the first entry with its key. */
  readonly slots: Int32Array;
  /** For each entry, whether a left row has matched it. Empty unless the others are kept. */
  readonly matched: Uint8Array;
}

/** What the table needs for each entry, beside the entry, at most. */
export const INDEX_BYTES = 33;

// An entry in the table needs no size, so its first word links to the next with the same key.

export async function buildTable(
  entries: Uint8Array,
  spec: HashJoinSpec,
  engine: Engine,
): Promise<JoinTable> {
  const count = (entries.length / spec.rightSize) | 0;
  const slots = touched(new Int32Array(new SharedArrayBuffer(4 * Slots.lengthFor(count))));
  const matched = new Uint8Array(new SharedArrayBuffer(spec.keepsRight ? count : 0));
  const index = new TableIndex({ entries, slots, matched }, spec);
  // Backwards, so that each key's list is in input order.
  for (let end = count; end > 0; end -= STEP) {
    index.insert(Math.max(0, end - STEP), end);
    if ((count - end) % (128 * STEP) === 0) await engine.pause();
  }
  return index.table;
}

/** One thread's way into the table. */
export class TableIndex {
  readonly table: JoinTable;
  private readonly spec: HashJoinSpec;
  private readonly view: DataView;
  private readonly slots: Slots;
  /** For each left entry of a chunk, its next match. */
  private found = new Int32Array(STEP);
  private row = 0;

  constructor(table: JoinTable, spec: HashJoinSpec) {
    this.table = table;
    this.spec = spec;
    this.view = new DataView(table.entries.buffer);
    this.slots = new Slots(spec, spec.rightSize, this.view, table.slots);
  }

  insert(first: number, end: number): void {
    const { view, slots } = this;
    const size = this.spec.rightSize;
    // This hashes the keys, and brings their slots into the cache.
    this.spec.findKeys(view, first * size, size, end - first, slots);
    for (let row = end - 1; row >= first; row--) {
      const hash = slots.hashes[row - first];
      const slot = slots.slotOf(hash, view, row * size);
      view.setInt32(row * size, slots.entryAt(slot), true);
      slots.set(slot, hash, row * size);
    }
  }

  /** Joins a chunk of left entries that starts its buffer. */
  *probe(chunk: Uint8Array, thread: Thread): Generator<Pairs> {
    const size = this.spec.leftSize;
    const count = (chunk.length / size) | 0;
    const view = new DataView(chunk.buffer);
    if (this.found.length < count + STEP) this.found = new Int32Array(count + STEP);
    for (let first = 0; first < count; first += STEP) {
      this.spec.findKeys(view, first * size, size, Math.min(STEP, count - first), this.slots);
      this.found.set(this.slots.found, first);
    }
    for (this.row = 0; this.row < count;) {
      const pairs = new Pairs(chunk.buffer, this.view.buffer, this.spec, thread);
      this.fill(pairs, count);
      yield pairs;
    }
  }

  /** The right entries that no left row matched. */
  *unmatched(thread: Thread): Generator<Pairs> {
    const { matched } = this.table;
    const { buffer } = this.view;
    const most = pairsInABatch(this.spec);
    for (let row = 0; row < matched.length;) {
      const pairs = new Pairs(buffer, buffer, this.spec, thread);
      for (; row < matched.length && pairs.count < most; row++) {
        if (matched[row]) continue;
        pairs.starts[pairs.count] = MISSING;
        pairs.right.starts[pairs.count++] = row * this.spec.rightSize;
      }
      yield pairs;
    }
  }

  private fill(pairs: Pairs, count: number): void {
    const { found, view } = this;
    const { leftSize, rightSize, keepsLeft, keepsRight } = this.spec;
    const { matched } = this.table;
    const [lefts, rights] = [pairs.starts, pairs.right.starts];
    const most = pairsInABatch(this.spec);
    let { row } = this;
    let filled = 0;
    while (row < count && filled < most) {
      const match = found[row];
      if (match !== MISSING || keepsLeft) {
        lefts[filled] = row * leftSize;
        rights[filled++] = match;
      }
      if (match !== MISSING && keepsRight) matched[match / rightSize] = 1;
      if (match === MISSING || (found[row] = view.getInt32(match, true)) === MISSING) row++;
    }
    this.row = row;
    pairs.count = filled;
  }
}
