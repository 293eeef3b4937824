import { MAX_BATCH_ROWS } from "../batch.ts";
import { RowBuffer } from "../row-buffer.ts";
import { wordsOf } from "./entry.ts";
import type { JoinTable } from "./join-table.ts";
import { readPages, type Pages } from "./pages.ts";
import { MISSING, pairsInABatch, Pairs, type HashJoinSpec } from "./pairs.ts";
import { Slots } from "./slots.ts";
import { fetchFound, FOUND, STEP } from "./step.ts";
import type { Thread } from "./thread.ts";

/** One thread's way into the table. */
export class JoinProbe {
  private readonly table: JoinTable;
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

  /** Joins a chunk of left entries that starts its buffer. */
  *probe(chunk: Uint8Array, thread: Thread): Generator<Pairs> {
    const size = this.spec.leftSize;
    // A large table's matches are used a few at a time, while they are still in the cache.
    const most = this.slots.isLarge ? STEP : MAX_BATCH_ROWS;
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

  /** Likewise for entries that `keptPage` has held. */
  *probePages(pages: Pages, thread: Thread): Generator<Pairs> {
    const buffer = thread.local(JoinProbe, () => new RowBuffer());
    for (const chunk of readPages(pages, buffer)) yield* this.probe(chunk, thread);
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
      fetchFound(this.words, spec.rightSize, step);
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
