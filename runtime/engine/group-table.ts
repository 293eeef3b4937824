import { SLACK } from "../batch.ts";
import { RowBuffer } from "../row-buffer.ts";
import { copyWords } from "../values/text.ts";
import { clamp, MEGABYTE } from "./budget.ts";
import { KEY_AT, type KeyFunctions } from "./entry.ts";
import { LEVELS, setAside, type Partitioned } from "./partitions.ts";
import type { Sink } from "./phase.ts";
import { Sequence } from "./sequence.ts";
import { Slots, STEP } from "./slots.ts";
import type { Thread } from "./thread.ts";

export interface GroupSpec extends KeyFunctions {
  /** A row's entry: its key, what its group keeps of a first row, and the aggregates' arguments. */
  readonly rowSize: number;
  /** A group's entry: the same up to `stateAt`, and then the aggregates' state. */
  readonly groupSize: number;
  readonly stateAt: number;
  /** Adds a step of rows to the groups that were found for them. */
  accumulate(view: DataView, at: number, count: number, slots: Slots): void;
  /** Adds what `other` has accumulated to a group with the same key. */
  merge(view: DataView, group: number, otherView: DataView, other: number): void;
}

/** A hash table of groups. When it is full, its groups are set aside to be merged later. */
export class GroupTable implements Sink<RowBuffer, Partitioned[]> {
  readonly setAside: Partitioned[] = [];
  /** Which bits of the hash partition what is set aside. */
  level = 0;
  private readonly thread: Thread;
  private readonly spec: GroupSpec;
  private readonly mostGroups: number;
  private readonly sequence = new Sequence();
  private readonly rows = new RowBuffer();
  private readonly slots: Slots;
  /** Where the next group goes. All from here on is zeros, which is how aggregates start. */
  private end = 0;

  constructor(thread: Thread, spec: GroupSpec) {
    const bytes = Math.min(thread.budget.working, 1024 * MEGABYTE);
    this.thread = thread;
    this.spec = spec;
    this.slots = new Slots(spec, spec.groupSize, emptyTable(), new Int32Array(2));
    this.mostGroups = clamp(bytes / (spec.groupSize + 32), 1, 1 << 22);
  }

  beginTask(number: number): void {
    this.sequence.beginTask(number);
  }

  open(): RowBuffer {
    return this.rows;
  }

  /** Takes in the rows that generated code has written. */
  afterBatch(): undefined {
    const { rows, spec, slots } = this;
    for (let at = 0; at < rows.end; at += STEP * spec.rowSize) {
      const count = Math.min(STEP, (rows.end - at) / spec.rowSize) | 0;
      this.makeRoom(count);
      spec.findKeys(rows.view, at, spec.rowSize, count, slots);
      this.addNewGroups(rows.view, at, count);
      spec.accumulate(rows.view, at, count, slots);
    }
    rows.end = 0;
  }

  /** Aggregates alone give one row, even from no input. */
  addEmptyGroup(): void {
    this.makeRoom(1);
    this.spec.findKeys(this.rows.view, 0, 0, 1, this.slots);
    this.rows.reserve(this.spec.rowSize);
    this.addNewGroups(this.rows.view, 0, 1);
  }

  /** Takes in partial groups. */
  merge(view: DataView, end: number): void {
    const { spec, slots } = this;
    const size = spec.groupSize;
    for (let other = 0; other < end;) {
      const count = Math.min(STEP, (end - other) / size) | 0;
      this.makeRoom(count);
      spec.findKeys(view, other, size, count, slots);
      for (let row = 0; row < count; row++, other += size) {
        const fresh = this.end;
        const group = slots.found[row] < 0 ? this.claim(row, view, other) : slots.found[row];
        if (group === fresh) copyWords(view, other, slots.table, group, size);
        else spec.merge(slots.table, group, view, other);
      }
    }
  }

  /** The groups in the table, as entries. */
  groups(): Uint8Array {
    return new Uint8Array(this.slots.table.buffer, 0, this.end);
  }

  clear(): void {
    this.groups().fill(0);
    this.slots.pairs.fill(0);
    this.end = 0;
  }

  finish(): Partitioned[] {
    this.flush();
    return this.setAside.splice(0);
  }

  private addNewGroups(view: DataView, first: number, count: number): void {
    const { found, table } = this.slots;
    const { rowSize, groupSize, stateAt, keyLength } = this.spec;
    for (let row = 0; row < count; row++) {
      if (found[row] >= 0) continue;
      const fresh = this.end;
      const entry = first + row * rowSize;
      if ((found[row] = this.claim(row, view, entry)) !== fresh) continue;
      copyWords(view, entry, table, fresh, stateAt);
      table.setInt32(fresh, groupSize, true);
      this.sequence.write(table, fresh + KEY_AT + keyLength);
    }
  }

  /** A place for a key that was not found, unless an earlier row of the step has made one. */
  private claim(row: number, view: DataView, entry: number): number {
    const { slots, end } = this;
    const slot = slots.slotOf(slots.hashes[row], view, entry);
    if (slots.entryAt(slot) >= 0) return slots.entryAt(slot);
    slots.set(slot, slots.hashes[row], end);
    this.end = end + this.spec.groupSize;
    return end;
  }

  private makeRoom(more: number): void {
    const { slots, mostGroups } = this;
    const size = this.spec.groupSize;
    if (this.end >= mostGroups * size && this.level < LEVELS) this.flush();
    const needed = this.end + more * size + SLACK;
    if (needed > slots.table.byteLength) {
      const most = Math.max(needed, (mostGroups + more) * size + SLACK);
      // Pages of memory that are never touched cost nothing, so growing in great steps is cheap.
      const bytes = new Uint8Array(new SharedArrayBuffer(Math.min(64 * needed, most)));
      bytes.set(this.groups());
      slots.table = new DataView(bytes.buffer);
    }
    slots.reserve(this.end / size + more);
  }

  private flush(): void {
    if (this.end === 0) return;
    const { slots, spec, level, thread } = this;
    const partitioned = setAside(this.groups(), spec.groupSize, spec, level, thread);
    this.setAside.push(partitioned);
    if (partitioned[0].home === slots.table.buffer) {
      slots.table = emptyTable();
      slots.pairs = new Int32Array(2);
      this.end = 0;
    } else this.clear();
  }
}

function emptyTable(): DataView {
  return new DataView(new SharedArrayBuffer(0));
}
