import { SLACK } from "../batch.ts";
import { slotCountFor } from "../values/hash.ts";
import { copyWords } from "../values/text.ts";
import { clamp, MEGABYTE } from "./budget.ts";
import { KEY_AT, type KeyFunctions } from "./entry.ts";
import { PageWriter, slicePages, type Pages } from "./pages.ts";
import type { Sink } from "./phase.ts";
import { Sequence } from "./sequence.ts";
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
  /** Where the next group goes. Generated code writes a row's key here, and calls `find`. */
  end = 0;
  readonly setAside: Partitioned[] = [];
  /** Which bits of the hash partition what is set aside. */
  level = 0;
  private readonly thread: Thread;
  private readonly spec: GroupSpec;
  private readonly mostGroups: number;
  private readonly sequence = new Sequence();
  /** A pair for each slot: a hash, and its group's position plus one. */
  private slots = new Int32Array(2);
  private count = 0;

  constructor(thread: Thread, spec: GroupSpec) {
    const bytes = Math.min(thread.budget.working, 1024 * MEGABYTE);
    this.thread = thread;
    this.spec = spec;
    this.mostGroups = clamp(bytes / (spec.entrySize + 32), 1, 1 << 22);
  }

  beginTask(number: number): void {
    this.sequence.beginTask(number);
  }

  /** Makes room for `more` groups, so that `view` stays as it is for a whole batch. */
  open(more: number): this {
    const { entrySize, keyLength } = this.spec;
    if (keyLength === 0) more = 1;
    if (this.count >= this.mostGroups && this.level < LEVELS) this.flush();
    const needed = this.end + (more + 1) * entrySize + SLACK;
    if (needed > this.view.byteLength) {
      const most = Math.max(needed, (this.mostGroups + more + 1) * entrySize + SLACK);
      // Pages of memory that are never touched cost nothing, so growing in great steps is cheap.
      const bytes = new Uint8Array(Math.min(16 * needed, most));
      bytes.set(new Uint8Array(this.view.buffer, 0, this.end));
      this.view = new DataView(bytes.buffer);
    }
    if (4 * (this.count + more) > this.slots.length) this.growSlots(this.count + more);
    return this;
  }

  /** The group with the key at `end`. A new one is all zeros but for its key and sequence. */
  find(): number {
    const { view, end, spec } = this;
    const group = this.findOrClaim(view, end);
    if (group === end) {
      view.setInt32(end, spec.entrySize, true);
      this.sequence.write(view, end + KEY_AT + spec.keyLength);
    }
    return group;
  }

  /** Takes in partial groups. */
  merge(view: DataView, first: number, end: number): void {
    const { spec } = this;
    this.open((end - first) / spec.entrySize);
    for (let other = first; other < end; other += spec.entrySize) {
      const fresh = this.end;
      const group = this.findOrClaim(view, other);
      if (group === fresh) copyWords(view, other, this.view, group, spec.entrySize);
      else spec.merge(this.view, group, view, other);
    }
  }

  /** The groups in the table, as entries. */
  groups(): Uint8Array {
    return new Uint8Array(this.view.buffer, 0, this.end);
  }

  clear(): void {
    this.groups().fill(0);
    this.slots.fill(0);
    this.end = this.count = 0;
  }

  finish(): Partitioned[] {
    this.flush();
    return this.setAside.splice(0);
  }

  private findOrClaim(view: DataView, entry: number): number {
    const { slots, spec } = this;
    const hash = spec.hashKey(view, entry);
    const mask = slots.length - 2;
    let slot = (hash << 1) & mask;
    for (let held; (held = slots[slot + 1]) !== 0; slot = (slot + 2) & mask) {
      if (slots[slot] === hash && spec.sameKey(this.view, held - 1, view, entry)) return held - 1;
    }
    const group = this.end;
    slots[slot] = hash;
    slots[slot + 1] = group + 1;
    this.end = group + spec.entrySize;
    this.count++;
    return group;
  }

  private growSlots(count: number): void {
    const old = this.slots;
    const slots = (this.slots = new Int32Array(2 * slotCountFor(count)));
    const mask = slots.length - 2;
    for (let from = 0; from < old.length; from += 2) {
      if (old[from + 1] === 0) continue;
      let slot = (old[from] << 1) & mask;
      while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
      slots[slot] = old[from];
      slots[slot + 1] = old[from + 1];
    }
  }

  private flush(): void {
    if (this.count === 0) return;
    const { view, spec, slots } = this;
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
    this.clear();
  }
}
