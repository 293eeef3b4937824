import { SLACK } from "../batch.ts";
import { clamp, MEGABYTE } from "./budget.ts";
import { GroupEntries, type GroupSpec } from "./group-entries.ts";
import { LEVELS, setAside, type Partitioned } from "./partitions.ts";
import { Slots, touched } from "./slots.ts";
import { FOUND, HASHES, STEP } from "./step.ts";
import type { Thread } from "./thread.ts";

/** What the index needs for each group, at most. */
const INDEX_BYTES = 24;

/** A hash table that merges partial groups. When it is full, its groups are set aside. */
export class GroupTable {
  readonly setAside: Partitioned[] = [];
  /** Which bits of the hash partition what is set aside. */
  level = 0;
  private readonly thread: Thread;
  private readonly spec: GroupSpec;
  private readonly mostGroups: number;
  private readonly index: Slots;
  /** All after the last group is zeros, which is how aggregates start. */
  private groups = noGroups();
  private count = 0;

  constructor(thread: Thread, spec: GroupSpec) {
    const bytes = Math.min(thread.budget.working, 1024 * MEGABYTE);
    this.thread = thread;
    this.spec = spec;
    this.index = new Slots(spec, spec.groupSize, this.groups.words, new Int32Array(1));
    this.mostGroups = clamp(bytes / (spec.groupSize + INDEX_BYTES), 1, 1 << 22);
  }

  /** Takes in a chunk of partial groups. */
  merge(chunk: Uint8Array): void {
    const [partials, end] = [new GroupEntries(chunk), chunk.length];
    const { spec, index } = this;
    const size = spec.groupSize;
    const step = Math.min(STEP, this.mostGroups);
    for (let first = 0; first < end; first += step * size) {
      const count = Math.min(step, (end - first) / size) | 0;
      this.makeRoom(count);
      index.find(partials.words, first, size, count);
      this.addNewGroups(partials.words, first, count);
      spec.merge(partials, first, count, this.groups);
    }
  }

  /** The groups in the table, as entries. */
  held(): Uint8Array {
    return new Uint8Array(this.groups.words.buffer, 0, this.count * this.spec.groupSize);
  }

  clear(): void {
    // Shared memory is filled an element at a time, so wide ones are quickest.
    this.groups.state.fill(0, 0, (this.count * this.spec.groupSize) / 8);
    this.index.slots.fill(0);
    this.count = 0;
  }

  finish(): Partitioned[] {
    this.flush();
    return this.setAside.splice(0);
  }

  /** Gives a group to each key that found none, unless an earlier one of the step has made it. */
  private addNewGroups(words: Int32Array, first: number, count: number): void {
    const { index } = this;
    const { table } = index;
    const { groupSize, stateAt } = this.spec;
    for (let row = 0; row < count; row++) {
      if (FOUND[row] >= 0) continue;
      const partial = first + row * groupSize;
      const slot = index.slotOf(HASHES[row], words, partial);
      if ((FOUND[row] = index.entryAt(slot)) >= 0) continue;
      const group = (FOUND[row] = this.count * groupSize);
      index.set(slot, HASHES[row], this.count++);
      for (let at = 0; at < stateAt; at += 4) table[(group + at) >> 2] = words[(partial + at) >> 2];
    }
  }

  private makeRoom(more: number): void {
    const { mostGroups, index } = this;
    const size = this.spec.groupSize;
    if (this.count >= mostGroups && this.level < LEVELS) this.flush();
    const needed = (this.count + more) * size + SLACK;
    if (needed > this.groups.words.byteLength) {
      const most = Math.max(needed, (mostGroups + more) * size + SLACK);
      // Pages of memory that are never touched cost nothing, so growing in great steps is cheap.
      const bytes = new Uint8Array(new SharedArrayBuffer(Math.min(64 * needed, most)));
      bytes.set(this.held());
      this.use(new GroupEntries(bytes));
    }
    const slotCount = Slots.countFor(this.count + more);
    if (slotCount <= index.slots.length) return;
    // Doubling twice at once saves two thirds of the work of indexing again.
    this.reindex(clamp(Slots.countFor(mostGroups), slotCount, 2 * slotCount));
  }

  private reindex(slotCount: number): void {
    const { index } = this;
    index.slots = touched(new Int32Array(slotCount));
    for (let first = 0; first < this.count; first += STEP) {
      index.addDistinct(first, Math.min(STEP, this.count - first));
    }
  }

  private flush(): void {
    if (this.count === 0) return;
    const { spec, level, thread } = this;
    const partitioned = setAside(this.held(), spec.groupSize, spec, level, thread);
    this.setAside.push(partitioned);
    if (partitioned[0].home !== this.groups.words.buffer) return this.clear();
    this.use(noGroups());
    this.index.slots = new Int32Array(1);
    this.count = 0;
  }

  private use(groups: GroupEntries): void {
    this.groups = groups;
    this.index.table = groups.words;
  }
}

function noGroups(): GroupEntries {
  return new GroupEntries(new Uint8Array(new SharedArrayBuffer(0)));
}
