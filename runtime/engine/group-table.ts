import { SLACK } from "../batch.ts";
import { copyWords } from "../values/text.ts";
import { clamp, MEGABYTE } from "./budget.ts";
import { KEY_AT, type KeyFunctions } from "./entry.ts";
import { PageWriter, slicePages, type Pages } from "./pages.ts";
import type { Sink } from "./phase.ts";
import { Sequence } from "./sequence.ts";
import { CACHED_KEYS, Slots, STEP } from "./slots.ts";
import type { Thread } from "./thread.ts";

export interface GroupSpec extends KeyFunctions {
  readonly entrySize: number;
  /** Adds what `other` has accumulated to a group with the same key. */
  merge(view: DataView, group: number, otherView: DataView, other: number): void;
}

const PARTITION_BITS = 5;
export const PARTITIONS = 1 << PARTITION_BITS;
/** How many times a hash's bits can cut a partition up. */
const LEVELS = 6;

/** Partial groups, by partition of their hashes. A key is in the same partition in each. */
export type Partitioned = readonly Pages[];

/** A hash table of groups. When it is full, its groups are set aside to be merged later. */
export class GroupTable implements Sink<GroupTable, Partitioned[]> {
  view = new DataView(new ArrayBuffer(0));
  /** Generated code writes a row's key here, and calls `find`. The rest from here on is zeros. */
  end = 0;
  readonly setAside: Partitioned[] = [];
  /** Which bits of the hash partition what is set aside. */
  level = 0;
  private readonly thread: Thread;
  private readonly spec: GroupSpec;
  private readonly mostGroups: number;
  private readonly sequence = new Sequence();
  private readonly slots: Slots;
  private count = 0;
  /** Once the table has outgrown the cache, each row makes a partial group, to be merged in bulk. */
  private defers = false;

  constructor(thread: Thread, spec: GroupSpec) {
    const bytes = Math.min(thread.budget.working, 1024 * MEGABYTE);
    this.thread = thread;
    this.spec = spec;
    this.slots = new Slots(spec);
    this.mostGroups = clamp(bytes / (spec.entrySize + 32), 1, 1 << 22);
  }

  beginTask(number: number): void {
    this.sequence.beginTask(number);
  }

  /** Makes room for `more` groups, so that `view` stays as it is for a whole batch. */
  open(more: number): this {
    const { entrySize, keyLength } = this.spec;
    if (keyLength === 0) more = 1;
    this.mergeDeferred();
    if (this.count >= this.mostGroups && this.level < LEVELS) {
      this.flush();
      this.clear();
    }
    const needed = this.end + (more + 1) * entrySize + SLACK;
    if (needed > this.view.byteLength) {
      const most = Math.max(needed, (this.mostGroups + more + 1) * entrySize + SLACK);
      // Pages of memory that are never touched cost nothing, so growing in great steps is cheap.
      const bytes = new Uint8Array(Math.min(32 * needed, most));
      bytes.set(this.groups());
      this.view = new DataView(bytes.buffer);
    }
    this.slots.reserve(this.count + more);
    this.defers = this.count > CACHED_KEYS;
    return this;
  }

  /** The group with the key at `end`. A new one is all zeros but for its key and sequence. */
  find(): number {
    if (this.defers) return this.begin();
    const { view, end, slots } = this;
    const hash = this.spec.hashKey(view, end);
    const slot = slots.find(view, hash, view, end);
    const group = slots.entryAt(slot);
    if (group >= 0) return group;
    slots.set(slot, hash, end);
    this.count++;
    return this.begin();
  }

  /** Takes in partial groups. */
  merge(view: DataView, end: number): void {
    this.open(end / this.spec.entrySize);
    this.mergeAll(view, 0, end);
  }

  /** The groups in the table, as entries. */
  groups(): Uint8Array {
    return new Uint8Array(this.view.buffer, 0, this.end);
  }

  clear(): void {
    this.groups().fill(0);
    this.slots.pairs.fill(0);
    this.end = this.count = 0;
  }

  /** Sets aside all that it has. It must be cleared before it is used again. */
  finish(): Partitioned[] {
    this.mergeDeferred();
    this.flush();
    return this.setAside.splice(0);
  }

  private begin(): number {
    const { view, end, spec } = this;
    view.setInt32(end, spec.entrySize, true);
    this.sequence.write(view, end + KEY_AT + spec.keyLength);
    this.end = end + spec.entrySize;
    return end;
  }

  private mergeDeferred(): void {
    const { end, view } = this;
    const first = this.count * this.spec.entrySize;
    if (first === end) return;
    this.mergeAll(view, first, end);
    new Uint8Array(view.buffer).fill(0, this.end, end);
  }

  private mergeAll(view: DataView, first: number, end: number): void {
    const { spec, slots, view: table } = this;
    const { entrySize } = spec;
    for (let other = first; other < end;) {
      const count = Math.min(STEP, (end - other) / entrySize) | 0;
      slots.hashStep(view, other, count, entrySize);
      slots.warm(table, count, entrySize);
      for (let index = 0; index < count; index++, other += entrySize) {
        const hash = slots.hashes[index];
        const slot = slots.find(table, hash, view, other);
        const group = slots.entryAt(slot);
        if (group >= 0) spec.merge(table, group, view, other);
        else {
          const fresh = this.count++ * entrySize;
          slots.set(slot, hash, fresh);
          copyWords(view, other, table, fresh, entrySize);
        }
      }
    }
    this.end = this.count * entrySize;
  }

  private flush(): void {
    if (this.count === 0) return;
    const { view, spec } = this;
    const slots = this.slots.pairs;
    // The slots are not needed any more, and hold a list of groups for each partition instead.
    const heads = new Int32Array(PARTITIONS).fill(-1);
    for (let index = this.count - 1; index >= 0; index--) {
      const hash = spec.hashKey(view, index * spec.entrySize);
      const partition = (hash << (PARTITION_BITS * this.level)) >>> (32 - PARTITION_BITS);
      slots[index] = heads[partition];
      heads[partition] = index;
    }
    const writer = new PageWriter(this.thread, this.end);
    const ends = Array.from(heads, (head) => {
      for (let index = head; index >= 0; index = slots[index]) {
        writer.add(view, index * spec.entrySize);
      }
      return writer.endPage();
    });
    const pages = writer.finish();
    this.setAside.push(ends.map((end, index) => slicePages(pages, ends[index - 1] ?? 0, end)));
  }
}
