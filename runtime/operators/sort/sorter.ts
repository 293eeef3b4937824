// Sorts one thread's entries into runs.

import type { Sink } from "../../core/pipeline.ts";
import { RowBuffer } from "../../core/row-buffer.ts";
import { clamp, MEGABYTE } from "../../memory/budget.ts";
import { KEY_AT, sizeOf } from "../../memory/entry.ts";
import type { LocalState } from "../../memory/local-state.ts";
import { invertKey } from "../../values/keys.ts";
import { compareBytes, copyWords } from "../../values/text/bytes.ts";
import { Sequence } from "../sequence.ts";
import { addEntries, fetchEntries, listEntries, sequencesAscend } from "./entry-list.ts";
import { RadixSort } from "./radix-sort.ts";
import { RecentKeys } from "./recent-keys.ts";
import { fullKeyLengthOf, RunWriter, type SortedRun, type SortSpec } from "./runs.ts";

/** A run is sorted while it is in the processor's cache. */
const MOST_RUN_BYTES = 16 * MEGABYTE;
/** What sorting needs for each entry, beside the entry. */
const INDEX_BYTES = 18;
/** Up to this limit, surplus entries are dropped from the buffer. Above it, runs are truncated. */
const SMALL_LIMIT = 1 << 14;

/** This many entries are prefetched at once. */
const ROWS_AT_ONCE = 512;

/** Collects one thread's entries, and turns them into sorted runs. */
export class Sorter extends RowBuffer implements Sink<Sorter, SortedRun[]> {
  private readonly state: LocalState;
  private readonly spec: SortSpec;
  private readonly runBytes: number;
  private readonly fullKeyLength: number;
  private readonly sequence = new Sequence();
  private readonly radix = new RadixSort();
  private readonly runs: SortedRun[] = [];
  /** Under a limit, an entry whose key and sequence come after this cannot be in the result. */
  private cutoff?: DataView;
  private recentKeys?: RecentKeys;

  constructor(state: LocalState, spec: SortSpec) {
    const runBytes = clamp(state.budget.working / 2, 1, MOST_RUN_BYTES);
    super(runBytes + MEGABYTE);
    this.state = state;
    this.spec = spec;
    this.runBytes = runBytes;
    this.fullKeyLength = fullKeyLengthOf(spec);
  }

  beginTask(number: number): void {
    this.sequence.beginTask(number);
  }

  open(): this {
    const { limit = Infinity } = this.spec;
    if (limit <= SMALL_LIMIT && this.rows > 2 * limit + 1024) this.thin();
    if (this.end + this.rows * INDEX_BYTES >= this.runBytes) this.writeRun();
    return this;
  }

  /** Adds an entry with its size and sequence, and gives its position. */
  add(size: number): number {
    const entry = this.reserve(size);
    this.view.setInt32(entry, size, true);
    this.sequence.write(this.view, entry + KEY_AT + this.spec.keyLength);
    this.end = entry + size;
    this.rows++;
    return entry;
  }

  /** Adds entries that have their sequences. */
  addAll(chunk: Uint8Array): void {
    const first = this.open().end;
    this.append(chunk);
    for (let at = first; at < this.end; at += sizeOf(this.view, at)) this.rows++;
  }

  /** Gives the first sort key of the cutoff entry, or NULL if there is no cutoff yet. */
  worstKey(length: number, isDescending: boolean): DataView {
    const key = new DataView(new ArrayBuffer(length));
    if (!this.cutoff) return key;
    copyWords(this.cutoff, 0, key, 0, length);
    if (isDescending) invertKey(key, 0, length);
    return key;
  }

  /** Takes back the last entry if its key is past the limit, and tells whether it did. */
  drops(entry: number): boolean {
    const { cutoff } = this;
    if (!cutoff || compareBytes(this.view, entry + KEY_AT, cutoff, 0, this.fullKeyLength) < 0) {
      return false;
    }
    return this.takeBack(entry);
  }

  /** Takes back the last entry if it is known to repeat a key, and tells whether it did. */
  dropsRepeat(entry: number): boolean {
    this.recentKeys ??= new RecentKeys(this.spec.keyLength);
    return this.recentKeys.has(this.view, entry) && this.takeBack(entry);
  }

  finish(): SortedRun[] {
    this.writeRun();
    return this.runs;
  }

  private takeBack(entry: number): true {
    this.end = entry;
    this.rows--;
    return true;
  }

  private writeRun(): void {
    if (this.rows === 0) return;
    const { count, bytes } = this.sort();
    const writer = new RunWriter(this.state, this.spec, bytes);
    for (let first = 0; first < count; first += ROWS_AT_ONCE) {
      const end = Math.min(count, first + ROWS_AT_ONCE);
      fetchEntries(this.view, this.radix.pairs, first, end);
      addEntries(this.view, this.radix.pairs, first, end, writer);
    }
    this.runs.push(writer.finish());
    this.end = this.rows = 0;
  }

  /** Drops the entries that can no longer be within the limit. */
  private thin(): void {
    const { count } = this.sort();
    const kept = Int32Array.from({ length: count }, (_, index) => this.radix.pairs[2 * index + 1]);
    this.end = 0;
    for (const entry of kept.sort()) {
      const size = sizeOf(this.view, entry);
      copyWords(this.view, entry, this.view, this.end, size);
      this.end += size;
    }
    this.rows = count;
  }

  /** Leaves the entries to keep at the start of `radix.pairs`, in order. */
  private sort(): { count: number; bytes: number } {
    const { view, radix, rows } = this;
    const { distinct, limit = Infinity } = this.spec;
    radix.reserve(rows);
    const { pairs } = radix;
    listEntries(view, pairs, rows);
    // The sort is stable, so sequences that already ascend need not be compared.
    const keyEnd = KEY_AT + this.spec.keyLength;
    const isInOrder = sequencesAscend(view, pairs, rows, keyEnd);
    radix.sort(view, rows, KEY_AT, isInOrder ? keyEnd : KEY_AT + this.fullKeyLength);
    this.recentKeys?.clear();
    const count = Math.min(distinct ? this.dropRepeats() : rows, limit);
    if (count === limit && count > 0) {
      this.cutoff ??= new DataView(new ArrayBuffer(this.fullKeyLength));
      copyWords(view, pairs[2 * count - 1] + KEY_AT, this.cutoff, 0, this.fullKeyLength);
    }
    if (count === rows) return { count, bytes: this.end };
    let bytes = 0;
    for (let index = 0; index < count; index++) bytes += sizeOf(view, pairs[2 * index + 1]);
    return { count, bytes };
  }

  private dropRepeats(): number {
    const { view, rows } = this;
    const { pairs } = this.radix;
    let count = 1;
    for (let index = 1; index < rows; index++) {
      const [entry, last] = [pairs[2 * index + 1], pairs[2 * count - 1]];
      if (compareBytes(view, entry + KEY_AT, view, last + KEY_AT, this.spec.keyLength) !== 0) {
        pairs[2 * count++ + 1] = entry;
      }
    }
    return count;
  }
}
