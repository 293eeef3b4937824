// The hash table of groups.

import { SLACK } from "../../core/batch.ts";
import { clamp, MEGABYTE } from "../../memory/budget.ts";
import type { LocalState } from "../../memory/local-state.ts";
import { HashIndex, prefaulted } from "../hash-index.ts";
import { FOUND, HASHES, VECTOR_SIZE } from "../vectors.ts";
import { GroupEntries, type GroupSpec } from "./group-entries.ts";
import { LEVELS, partitionEntries, type Partitioned } from "./partitions.ts";

/** What the index needs for each group, at most. */
const INDEX_BYTES = 24;

/** A hash table that merges partial groups. When it is full, its groups are partitioned. */
export class GroupTable {
  readonly partitioned: Partitioned[] = [];
  /** Selects the bits of the hash by which groups are partitioned. */
  level = 0;
  private readonly state: LocalState;
  private readonly spec: GroupSpec;
  private readonly mostGroups: number;
  private readonly index: HashIndex;
  /** The bytes after the last group are zeros, which is every aggregate's initial state. */
  private groups = noGroups();
  private count = 0;

  constructor(state: LocalState, spec: GroupSpec) {
    const bytes = Math.min(state.budget.working, 1024 * MEGABYTE);
    this.state = state;
    this.spec = spec;
    this.index = new HashIndex(spec, spec.groupSize, this.groups.words, new Int32Array(1));
    this.mostGroups = clamp(bytes / (spec.groupSize + INDEX_BYTES), 1, 1 << 22);
  }

  /** Takes in a chunk of partial groups. */
  merge(chunk: Uint8Array): void {
    const [partials, end] = [new GroupEntries(chunk), chunk.length];
    const { spec, index } = this;
    const size = spec.groupSize;
    const rows = Math.min(VECTOR_SIZE, this.mostGroups);
    for (let first = 0; first < end; first += rows * size) {
      const count = Math.min(rows, (end - first) / size) | 0;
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
    // Shared memory is filled an element at a time, so the widest elements are quickest.
    this.groups.state.fill(0, 0, (this.count * this.spec.groupSize) / 8);
    this.index.slots.fill(0);
    this.count = 0;
  }

  finish(): Partitioned[] {
    this.partition();
    return this.partitioned.splice(0);
  }

  /**
   * Makes a group for each key that found none, unless an earlier key of the vector has made it.
   */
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
    if (this.count >= mostGroups && this.level < LEVELS) this.partition();
    const needed = (this.count + more) * size + SLACK;
    if (needed > this.groups.words.byteLength) {
      const most = Math.max(needed, (mostGroups + more) * size + SLACK);
      // Pages of memory that are never touched cost nothing, so growing in large steps is cheap.
      const bytes = new Uint8Array(new SharedArrayBuffer(Math.min(64 * needed, most)));
      bytes.set(this.held());
      this.use(new GroupEntries(bytes));
    }
    const slotCount = HashIndex.countFor(this.count + more);
    if (slotCount <= index.slots.length) return;
    // Doubling twice at once saves two thirds of the work of indexing again.
    this.reindex(clamp(HashIndex.countFor(mostGroups), slotCount, 2 * slotCount));
  }

  private reindex(slotCount: number): void {
    const { index } = this;
    index.slots = prefaulted(new Int32Array(slotCount));
    for (let first = 0; first < this.count; first += VECTOR_SIZE) {
      index.addDistinct(first, Math.min(VECTOR_SIZE, this.count - first));
    }
  }

  private partition(): void {
    if (this.count === 0) return;
    const { spec, level, state } = this;
    const partitions = partitionEntries(this.held(), spec.groupSize, spec, level, state);
    this.partitioned.push(partitions);
    if (partitions[0].home !== this.groups.words.buffer) return this.clear();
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
