// Aggregates rows within one thread.

import { SLACK, type Batch } from "../../core/batch.ts";
import type { Consumer, Sink } from "../../core/pipeline.ts";
import { RowBuffer } from "../../core/row-buffer.ts";
import type { ThreadContext } from "../../core/thread.ts";
import { clamp, MEGABYTE } from "../../memory/budget.ts";
import { KEY_AT } from "../../memory/entry.ts";
import type { LocalState } from "../../memory/local-state.ts";
import { Sequence } from "../sequence.ts";
import { GroupEntries, type GroupSpec } from "./group-entries.ts";
import { GroupTable } from "./group-table.ts";
import type { Partitioned } from "./partitions.ts";

const MOST_BYTES = 4 * MEGABYTE;
/** Groups are merged once three quarters of this many exist, which fills half of the slots. */
const MOST_GROUPS = 44_000;
/** With more keys than fit, most groups are seldom met again. Fewer then fit a faster cache. */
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
export class PreAggregation extends GroupEntries implements Sink<PreAggregation, PartialGroups> {
  /** Each slot holds a group's number, or 0 if it is empty. A hash's high half chooses the slot. */
  readonly slots = new Uint16Array(1 << 16);
  /** The query's loop adds to this. Unused groups are zeros, every aggregate's initial state. */
  count = 1;
  capacity: number;
  private readonly spec: GroupSpec;
  private readonly table: GroupTable;
  private readonly sequence = new Sequence();

  /** How many groups have the size and sequence that make them entries. */
  private numbered = 1;
  /** Where each task's new groups start. It is undefined once groups have gone to the table. */
  private tasks: { task: number; start: number }[] | undefined = [];

  constructor(state: LocalState, spec: GroupSpec) {
    const bytes = Math.min(state.budget.working / 4, MOST_BYTES);
    const capacity = clamp(bytes / spec.groupSize, 4, MOST_GROUPS);
    super(new Uint8Array(capacity * spec.groupSize + SLACK));
    this.spec = spec;
    this.capacity = capacity;
    this.table = new GroupTable(state, spec);
    // Aggregates without GROUP BY give one row, even from no input.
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
  take<Rows extends Batch>(rows: Rows, addRows: Consumer<Rows, this>, thread: ThreadContext): void {
    const { count } = rows;
    try {
      while (rows.row < count && !rows.isLast) {
        if (this.count > 0.75 * this.capacity) this.mergeIntoTable();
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
    this.mergeIntoTable();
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

  mergeIntoTable(): void {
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
