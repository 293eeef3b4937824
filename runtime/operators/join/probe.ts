// Probes a hash join's table.

import { MAX_BATCH_ROWS } from "../../core/batch.ts";
import { RowBuffer } from "../../core/row-buffer.ts";
import { wordsOf } from "../../memory/entry.ts";
import type { LocalState } from "../../memory/local-state.ts";
import { type Pages, readPages } from "../../memory/pages.ts";
import { HashIndex } from "../hash-index.ts";
import { fetchFound, FOUND, VECTOR_SIZE } from "../vectors.ts";
import type { JoinTable } from "./build.ts";
import { type HashJoinSpec, MISSING, Pairs, pairsInABatch } from "./pairs.ts";

/** One thread's state for probing the table. */
export class JoinProbe {
  protected readonly table: JoinTable;
  protected readonly spec: HashJoinSpec;
  protected readonly words: Int32Array;
  private readonly index: HashIndex;
  /** The next match of each current left entry. */
  protected readonly found = new Int32Array(MAX_BATCH_ROWS);
  protected row = 0;

  constructor(table: JoinTable, spec: HashJoinSpec) {
    this.table = table;
    this.spec = spec;
    this.words = wordsOf(table.entries);
    this.index = new HashIndex(spec, spec.rightSize, this.words, table.slots);
  }

  /** Joins a chunk of left entries that starts its buffer. */
  *probe(chunk: Uint8Array, state: LocalState): Generator<Pairs> {
    const size = this.spec.leftSize;
    // A large table's matches are used a few at a time, while they are still in the cache.
    const most = this.index.isLarge ? VECTOR_SIZE : MAX_BATCH_ROWS;
    const words = wordsOf(chunk);
    for (let first = 0; first < chunk.length; first += most * size) {
      const count = Math.min(most, (chunk.length - first) / size) | 0;
      this.find(words, first, count);
      for (this.row = 0; this.row < count;) {
        const pairs = new Pairs(chunk.buffer, this.words.buffer, this.spec, state);
        if (this.table.hasRepeats || this.spec.keepsRight) this.fill(pairs, first, count);
        else this.fillOneEach(pairs, first, count);
        yield pairs;
      }
    }
  }

  /** Joins left entries that `retainedPage` has stored. */
  *probePages(pages: Pages, state: LocalState): Generator<Pairs> {
    const buffer = state.local(JoinProbe, () => new RowBuffer());
    for (const chunk of readPages(pages, buffer)) yield* this.probe(chunk, state);
  }

  /** The right entries that no left row matched. */
  *unmatched(state: LocalState): Generator<Pairs> {
    const { matched } = this.table;
    const { buffer } = this.words;
    const most = pairsInABatch(this.spec);
    for (let row = 0; row < matched.length;) {
      const pairs = new Pairs(buffer, buffer, this.spec, state);
      for (; row < matched.length && pairs.count < most; row++) {
        if (matched[row]) continue;
        pairs.starts[pairs.count] = MISSING;
        pairs.right.starts[pairs.count++] = row * this.spec.rightSize;
      }
      yield pairs;
    }
  }

  protected find(words: Int32Array, first: number, count: number): void {
    const { spec, index } = this;
    for (let row = 0; row < count; row += VECTOR_SIZE) {
      const rows = Math.min(VECTOR_SIZE, count - row);
      index.find(words, first + row * spec.leftSize, spec.leftSize, rows);
      this.found.set(FOUND, row);
      if (!index.isLarge || !this.table.hasRepeats) continue;
      this.followLinks(rows);
      fetchFound(this.words, spec.rightSize, rows);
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
