import { SLACK, type Batch } from "../batch.ts";
import { RowBuffer } from "../row-buffer.ts";
import { clamp, MEGABYTE } from "./budget.ts";
import { KEY_AT } from "./entry.ts";
import { GroupEntries, type GroupSpec } from "./group-entries.ts";
import { GroupTable } from "./group-table.ts";
import type { Partitioned } from "./partitions.ts";
import type { Consumer, Sink } from "./phase.ts";
import { Sequence } from "./sequence.ts";
import type { Thread } from "./thread.ts";

const MOST_BYTES = 4 * MEGABYTE;
/** They are merged once three quarters are used, by when half of the slots are. */
const MOST_GROUPS = 44_000;
/** Where there are more keys than that, groups mostly pass through, and fewer stay nearer the core. */
const PASSING_GROUPS = 11_000;

/** One thread's groups: a few, by the task that first met them, or else lists of them by partition. */
export interface PartialGroups {
  readonly few: readonly { readonly task: number; readonly groups: Uint8Array }[];
  readonly lists: readonly Partitioned[];
}

/**
 * The groups that a thread has met lately, which the query's loop adds its rows to. They fit the
 * processor's cache, and never move, so the loop makes no calls. When there is no more room they
 * are merged into a table that can grow.
 */
export class RecentGroups extends GroupEntries implements Sink<RecentGroups, PartialGroups> {
  /** From the high half of its hash on, a group's number. There is no group 0. */
  readonly slots = new Uint16Array(1 << 16);
  /** The query's loop adds to it. All after the last group is zeros, which is how aggregates start. */
  count = 1;
  private readonly spec: GroupSpec;
  private readonly table: GroupTable;
  private readonly sequence = new Sequence();
  private capacity: number;
  /** How many groups have the size and sequence that make them entries. */
  private numbered = 1;
  /** For each task, where its new groups start; until they have been flushed. */
  private tasks: { task: number; start: number }[] | undefined = [];

  constructor(thread: Thread, spec: GroupSpec) {
    const bytes = Math.min(thread.budget.working / 4, MOST_BYTES);
    const capacity = clamp(bytes / spec.groupSize, 4, MOST_GROUPS);
    super(new Uint8Array(capacity * spec.groupSize + SLACK));
    this.spec = spec;
    this.capacity = capacity;
    this.table = new GroupTable(thread, spec);
    // Aggregates alone give one row, even from no input.
    if (spec.keyLength === 0) this.count++;
  }

  /** The number of the next group. The mask spares the loop its checks for overflow. */
  get next(): number {
    return this.count & 0xffff;
  }

  beginTask(number: number): void {
    this.numberGroups();
    this.sequence.beginTask(number);
    this.tasks?.push({ task: number, start: this.held().length });
  }

  open(): this {
    return this;
  }

  /** Runs the query's loop over no more rows at a time than there is room for. */
  take<Rows extends Batch>(rows: Rows, addRows: Consumer<Rows, this>, thread: Thread): void {
    const { count } = rows;
    try {
      while (rows.row < count && !rows.isLast) {
        if (this.count > 0.75 * this.capacity) this.flush();
        rows.count = Math.min(count, rows.row + this.capacity - this.count);
        addRows(rows, this, thread);
      }
    } finally {
      rows.count = count;
    }
  }

  finish(): PartialGroups {
    this.numberGroups();
    if (this.tasks) return { few: byTask(this.held(), this.tasks), lists: [] };
    this.flush();
    return { few: [], lists: this.table.finish() };
  }

  private held(): Uint8Array {
    const { groupSize } = this.spec;
    return new Uint8Array(this.words.buffer, groupSize, (this.count - 1) * groupSize);
  }

  private numberGroups(): void {
    const { entries, sequence, count } = this;
    const { groupSize, keyLength } = this.spec;
    for (; this.numbered < count; this.numbered++) {
      const group = this.numbered * groupSize;
      entries.setInt32(group, groupSize, true);
      sequence.write(entries, group + KEY_AT + keyLength);
    }
  }

  private flush(): void {
    this.numberGroups();
    this.table.merge(this.held());
    this.held().fill(0);
    this.slots.fill(0);
    this.count = this.numbered = 1;
    this.tasks = undefined;
    this.capacity = Math.min(this.capacity, PASSING_GROUPS);
  }
}

function byTask(
  held: Uint8Array,
  tasks: readonly { task: number; start: number }[],
): PartialGroups["few"] {
  const shared = new RowBuffer(held.length);
  shared.append(held);
  return [{ task: -1, start: 0 }, ...tasks]
    .map(({ task, start }, index) => ({
      task,
      groups: shared.bytes.subarray(start, tasks[index]?.start ?? held.length),
    }))
    .filter(({ groups }) => groups.length > 0);
}
