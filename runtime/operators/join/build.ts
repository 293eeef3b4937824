// Builds a hash join's table.

import type { Executor } from "../../core/pipeline.ts";
import { wordsOf } from "../../memory/entry.ts";
import { workersOf } from "../../scheduler/collect.ts";
import { ParallelFor } from "../../scheduler/parallel-for.ts";
import { HashIndex, prefaulted } from "../hash-index.ts";
import { HASHES, VECTOR_SIZE } from "../vectors.ts";
import { MISSING, type HashJoinSpec } from "./pairs.ts";

/**
 * The right side of a hash join. It is in shared memory, so every thread probes the one table.
 * An entry in it needs no size, so its first word links to the next with the same key.
 */
export interface JoinTable {
  readonly entries: Uint8Array;
  /** Each used slot points to the first entry with its key. */
  readonly slots: Int32Array;
  /** For each entry, whether a left row has matched it. It is empty unless `keepsRight` is set. */
  readonly matched: Uint8Array;
  /** Whether any two entries have the same key. */
  readonly hasRepeats: boolean;
}

/** What the table needs for each entry, beside the entry, at most. */
export const INDEX_BYTES = 21;

/** Fewer entries than this are not worth a task of their own. */
const LEAST_TASK_ENTRIES = 1 << 15;
const VECTORS_A_TURN = 32;

/** Some of the entries to hash, or some of the slots to fill. */
interface BuildTask extends Pick<JoinTable, "entries" | "slots"> {
  readonly hashes: Int32Array;
  /** Set to 1 at the first repeated key. */
  readonly repeats: Uint8Array;
  readonly from: number;
  readonly to: number;
}

/** Indexes a join's entries on all threads: first it hashes them, and then each fills some slots. */
export class TableBuilder {
  readonly spec: HashJoinSpec;
  private readonly hashing: ParallelFor<BuildTask>;
  private readonly filling: ParallelFor<BuildTask>;

  constructor(name: string, spec: HashJoinSpec) {
    this.spec = spec;
    this.hashing = new ParallelFor(`hash for ${name}`, (task) => hashEntries(task, spec));
    this.filling = new ParallelFor(`index for ${name}`, (task) =>
      new SlotFiller(task, spec).fill(),
    );
  }

  async build(entries: Uint8Array, executor: Executor): Promise<JoinTable> {
    const count = (entries.length / this.spec.rightSize) | 0;
    const slots = prefaulted(new Int32Array(new SharedArrayBuffer(4 * HashIndex.countFor(count))));
    const hashes = new Int32Array(new SharedArrayBuffer(4 * count));
    const repeats = new Uint8Array(new SharedArrayBuffer(1));
    const parts = Math.min(workersOf(executor).length + 1, Math.ceil(count / LEAST_TASK_ENTRIES));
    const tasksFor = (total: number): BuildTask[] =>
      Array.from({ length: parts }, (_, index) => {
        const [from, to] = [index, index + 1].map((n) => Math.floor((n * total) / parts));
        return { entries, slots, hashes, repeats, from, to };
      });
    await this.hashing.run(tasksFor(count), executor);
    await this.filling.run(tasksFor(slots.length), executor);
    const matched = new Uint8Array(new SharedArrayBuffer(this.spec.keepsRight ? count : 0));
    return { entries, slots, matched, hasRepeats: repeats[0] === 1 };
  }
}

function* hashEntries(
  { entries, hashes, from, to }: BuildTask,
  spec: HashJoinSpec,
): Generator<void> {
  const words = wordsOf(entries);
  for (let first = from, vectors = 1; first < to; first += VECTOR_SIZE, vectors++) {
    const count = Math.min(VECTOR_SIZE, to - first);
    spec.hashKeys(words, first * spec.rightSize, spec.rightSize, count);
    hashes.set(HASHES.subarray(0, count), first);
    if (vectors % VECTORS_A_TURN === 0) yield;
  }
}

/** Inserts the entries whose hashes fall in a task's slots. So one task has all those of a key. */
class SlotFiller {
  private readonly task: BuildTask;
  private readonly size: number;
  private readonly index: HashIndex;
  /** The numbers of the entries in the current vector. */
  private readonly numbers = new Int32Array(VECTOR_SIZE);
  /** Entries are inserted last to first, so that each key's list is in input order. */
  private next: number;

  constructor(task: BuildTask, spec: HashJoinSpec) {
    this.task = task;
    this.size = spec.rightSize;
    this.index = new HashIndex(spec, spec.rightSize, wordsOf(task.entries), task.slots);
    this.next = task.hashes.length - 1;
  }

  *fill(): Generator<void> {
    for (let vectors = 1; this.next >= 0; vectors++) {
      const count = this.gather();
      this.index.propose(count);
      this.insert(count);
      if (vectors % VECTORS_A_TURN === 0) yield;
    }
  }

  private gather(): number {
    const { numbers } = this;
    const { hashes, slots, from, to } = this.task;
    const mask = slots.length - 1;
    let count = 0;
    for (let number = this.next; number >= 0 && count < VECTOR_SIZE; this.next = --number) {
      const slot = (HASHES[count] = hashes[number]) & mask;
      numbers[count] = number;
      // This adds one if the slot belongs to the task. A branch here could not be predicted.
      count += ((from - 1 - slot) & (slot - to)) >>> 31;
    }
    return count;
  }

  private insert(count: number): void {
    const { index, numbers, size } = this;
    const { repeats } = this.task;
    const words = index.table;
    for (let row = 0; row < count; row++) {
      const link = index.replace(HASHES[row], numbers[row]);
      words[(numbers[row] * size) >> 2] = link;
      if (link !== MISSING && repeats[0] === 0) repeats[0] = 1;
    }
  }
}
