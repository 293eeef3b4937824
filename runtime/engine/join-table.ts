import { MAX_BATCH_ROWS } from "../batch.ts";
import type { Engine } from "./engine.ts";
import { wordsOf } from "./entry.ts";
import { MISSING, pairsInABatch, Pairs, type HashJoinSpec } from "./pairs.ts";
import { FOUND, HASHES, Slots, STEP, touched } from "./slots.ts";
import type { Thread } from "./thread.ts";

/** The right side of a hash join. It is in shared memory, so every thread probes the one table. */
export interface JoinTable {
  readonly entries: Uint8Array;
  /** Each leads to the first entry with its key. */
  readonly slots: Int32Array;
  /** For each entry, whether a left row has matched it. Empty unless the others are kept. */
  readonly matched: Uint8Array;
  /** Whether any two entries have the same key. */
  hasRepeats: boolean;
}

/** What the table needs for each entry, beside the entry, at most. */
export const INDEX_BYTES = 17;

/** A large table's matches are used a few at a time, while they are still in the cache. */
const FETCHED_ROWS = STEP;

// An entry in the table needs no size, so its first word links to the next with the same key.

export async function buildTable(
  entries: Uint8Array,
  spec: HashJoinSpec,
  engine: Engine,
): Promise<JoinTable> {
  const count = (entries.length / spec.rightSize) | 0;
  const slots = touched(new Int32Array(new SharedArrayBuffer(4 * Slots.countFor(count))));
  const matched = new Uint8Array(new SharedArrayBuffer(spec.keepsRight ? count : 0));
  const index = new TableIndex({ entries, slots, matched, hasRepeats: false }, spec);
  // Backwards, so that each key's list is in input order.
  for (let end = count; end > 0; end -= STEP) {
    index.insert(Math.max(0, end - STEP), end);
    if ((count - end) % (64 * STEP) === 0) await engine.pause();
  }
  return index.table;
}

/** One thread's way into the table. */
export class TableIndex {
  readonly table: JoinTable;
  private readonly spec: HashJoinSpec;
  private readonly words: Int32Array;
  private readonly slots: Slots;
  /** For each left entry in hand, its next match. */
  private readonly found = new Int32Array(MAX_BATCH_ROWS);
  private row = 0;

  constructor(table: JoinTable, spec: HashJoinSpec) {
    this.table = table;
    this.spec = spec;
    this.words = wordsOf(table.entries);
    this.slots = new Slots(spec, spec.rightSize, this.words, table.slots);
  }

  insert(first: number, end: number): void {
    const { words, slots, table } = this;
    // This hashes the keys, and fetches the entries that they repeat.
    slots.find(words, first * this.spec.rightSize, this.spec.rightSize, end - first);
    for (let row = end - 1; row >= first; row--) {
      const entry = row * this.spec.rightSize;
      const slot = slots.slotOf(HASHES[row - first], words, entry);
      if ((words[entry >> 2] = slots.entryAt(slot)) !== MISSING) table.hasRepeats = true;
      slots.set(slot, HASHES[row - first], row);
    }
  }

  /** Joins a chunk of left entries that starts its buffer. */
  *probe(chunk: Uint8Array, thread: Thread): Generator<Pairs> {
    const size = this.spec.leftSize;
    const most = this.slots.isLarge ? FETCHED_ROWS : MAX_BATCH_ROWS;
    const words = wordsOf(chunk);
    for (let first = 0; first < chunk.length; first += most * size) {
      const count = Math.min(most, (chunk.length - first) / size) | 0;
      this.find(words, first, count);
      for (this.row = 0; this.row < count;) {
        const pairs = new Pairs(chunk.buffer, this.words.buffer, this.spec, thread);
        if (this.table.hasRepeats || this.spec.keepsRight) this.fill(pairs, first, count);
        else this.fillOneEach(pairs, first, count);
        yield pairs;
      }
    }
  }

  /** The right entries that no left row matched. */
  *unmatched(thread: Thread): Generator<Pairs> {
    const { matched } = this.table;
    const { buffer } = this.words;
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

  private find(words: Int32Array, first: number, count: number): void {
    const { spec, slots } = this;
    for (let row = 0; row < count; row += STEP) {
      const step = Math.min(STEP, count - row);
      slots.find(words, first + row * spec.leftSize, spec.leftSize, step);
      this.found.set(FOUND, row);
      if (!slots.isLarge || !this.table.hasRepeats) continue;
      this.followLinks(step);
      slots.fetchEntries(step);
    }
  }

  /** Moves FOUND on to the second matches. */
  private followLinks(count: number): void {
    const { words } = this;
    for (let row = 0; row < count; row++) if (FOUND[row] >= 0) FOUND[row] = words[FOUND[row] >> 2];
  }

  /** Where a row has at most one match, the loop needs no branch that depends on it. */
  private fillOneEach(pairs: Pairs, first: number, count: number): void {
    const { found } = this;
    const { leftSize, keepsLeft } = this.spec;
    const [lefts, rights] = [pairs.starts, pairs.right.starts];
    const kept = keepsLeft ? 1 : 0;
    const end = Math.min(count, this.row + pairsInABatch(this.spec));
    let { row } = this;
    this.row = end;
    for (let filled = 0; row < end; row++) {
      lefts[filled] = first + row * leftSize;
      rights[filled] = found[row];
      pairs.count = filled += (~found[row] >>> 31) | kept;
    }
  }

  private fill(pairs: Pairs, first: number, count: number): void {
    const { found, words } = this;
    const { leftSize, rightSize, keepsLeft, keepsRight } = this.spec;
    const { matched } = this.table;
    const [lefts, rights] = [pairs.starts, pairs.right.starts];
    const most = pairsInABatch(this.spec);
    let { row } = this;
    let filled = 0;
    while (row < count && filled < most) {
      const match = found[row];
      if (match !== MISSING || keepsLeft) {
        lefts[filled] = first + row * leftSize;
        rights[filled++] = match;
      }
      if (match !== MISSING && keepsRight) matched[match / rightSize] = 1;
      if (match === MISSING || (found[row] = words[match >> 2]) === MISSING) row++;
    }
    this.row = row;
    pairs.count = filled;
  }
}
