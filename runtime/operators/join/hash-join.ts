// The hash join operator.

import type { Executor, Source } from "../../core/pipeline.ts";
import type { Lease, ScanInput } from "../../core/reader.ts";
import { RowBuffer } from "../../core/row-buffer.ts";
import type { ThreadContext } from "../../core/thread.ts";
import { MEGABYTE } from "../../memory/budget.ts";
import type { Pages } from "../../memory/pages.ts";
import { consumeBatch } from "../../scheduler/run-task.ts";
import { rangesOf } from "../sort/key-ranges.ts";
import { type KeyRange, mergeRuns } from "../sort/merge.ts";
import type { SortedRun, SortSpec } from "../sort/runs.ts";
import { Sorter } from "../sort/sorter.ts";
import { INDEX_BYTES, type JoinTable, TableBuilder } from "./build.ts";
import { BaseJoin } from "./join.ts";
import { type HashJoinSpec, PAIR_KEY_LENGTH, pairBatches, type Pairs } from "./pairs.ts";
import { JoinProbe } from "./probe.ts";

export type JoinTask =
  /** A task of the left source. */
  | { readonly kind: "probe"; readonly table: JoinTable; readonly input: unknown }
  /** Left entries that have passed the skip pass. */
  | { readonly kind: "probe pages"; readonly table: JoinTable; readonly pages: Pages }
  | { readonly kind: "unmatched"; readonly table: JoinTable }
  /** Pairs from a join that has spilled. */
  | { readonly kind: "sorted"; readonly range: KeyRange };

export const PAIR_ORDER: SortSpec = { keyLength: PAIR_KEY_LENGTH };

/**
 * Builds a table of the right side, and probes it with the left. If the table outgrows the budget,
 * both sides are sorted and merged, and the pairs are sorted back into the order of the probe.
 */
export class HashJoin extends BaseJoin<HashJoinSpec> implements Source<JoinTask, Pairs> {
  readonly builder = new TableBuilder(this.right.name, this.spec);
  readonly sequential = this.left.sequential;

  prepare(executor: Executor): ScanInput | undefined {
    return this.left.source.prepare?.(executor);
  }

  async *tasks(executor: Executor, isSequential: boolean): AsyncGenerator<Lease<JoinTask>> {
    // If the left input is large, the workers start now, and help to build the table.
    const left = this.prepare(executor);
    if (left) executor.planScan(left, isSequential);
    const right = await this.collectRight(executor);
    if (!(right instanceof Uint8Array)) return yield* this.sortedTasks(right, executor);
    const kept = await this.skipPassFor(executor)?.hashSides(
      this.entriesOf(this.left, executor),
      right,
      this.builder,
      this.stateOn(executor.thread),
      executor,
    );
    const table = kept?.table ?? (await this.builder.build(right, executor));
    if (kept) {
      for (const pages of kept.left) yield { task: { kind: "probe pages", table, pages } };
    } else {
      for await (const lease of this.left.source.tasks(executor, isSequential)) {
        yield { ...lease, task: { kind: "probe", table, input: lease.task } };
      }
    }
    if (this.spec.keepsRight) yield { task: { kind: "unmatched", table }, followsAll: true };
  }

  *batches(task: JoinTask, thread: ThreadContext): Generator<Pairs> {
    const state = this.stateOn(thread);
    if (task.kind === "sorted") {
      for (const chunk of mergeRuns(task.range, PAIR_ORDER, state)) {
        yield* pairBatches(chunk, this.spec, state);
      }
      return;
    }
    const { prober, entries } = state.local(this, () => ({
      prober: this.newProbe(task.table),
      entries: new RowBuffer(),
    }));
    if (task.kind === "unmatched") return yield* prober.unmatched(state);
    if (task.kind === "probe pages") return yield* prober.probePages(task.pages, state);
    for (const rows of this.left.source.batches(task.input, thread)) {
      try {
        rows.row = 0;
        consumeBatch(this.left, rows, entries, thread);
      } finally {
        // The rows before an invalid key are joined first, since one may hold an earlier error.
        yield* prober.probe(entries.take(), state);
      }
    }
  }

  newProbe(table: JoinTable): JoinProbe {
    return new JoinProbe(table, this.spec);
  }

  /** Gives the right side's entries in one buffer if they fit, and else as sorted runs. */
  private async collectRight(executor: Executor): Promise<Uint8Array | SortedRun[]> {
    const state = this.stateOn(executor.thread);
    const { rightSize } = this.spec;
    const mostRows = (): number =>
      Math.floor(Math.min(state.available, 2000 * MEGABYTE) / (rightSize + INDEX_BYTES));
    const entries = new RowBuffer();
    let sorter: Sorter | undefined;
    for await (const chunk of this.entriesOf(this.right, executor)) {
      if (!sorter && entries.end + chunk.length > mostRows() * rightSize) {
        state.reserve(entries.end);
        sorter = new Sorter(state, this.spec);
        const step = Math.ceil(chunk.length / rightSize) * rightSize;
        for (let at = 0; at < entries.end; at += step) {
          sorter.addAll(entries.bytes.subarray(at, Math.min(entries.end, at + step)));
          await executor.pause();
        }
      }
      if (sorter) sorter.addAll(chunk);
      else append(entries, chunk, mostRows() * rightSize);
    }
    if (sorter) return sorter.finish();
    state.reserve((entries.end / rightSize) * (rightSize + INDEX_BYTES));
    return entries.take();
  }

  private async *sortedTasks(
    right: SortedRun[],
    executor: Executor,
  ): AsyncGenerator<Lease<JoinTask>> {
    const state = this.stateOn(executor.thread);
    // The joins of a chain all wait at once, so none may leave its buffers lying about.
    state.tidy();
    const { runs, fault } = await this.sortPairs(right, executor);
    state.tidy();
    for await (const range of rangesOf(runs, PAIR_ORDER, state, executor))
      yield { task: { kind: "sorted", range } };
    if (fault) throw fault;
  }

  private async sortPairs(
    right: SortedRun[],
    executor: Executor,
  ): Promise<{ runs: SortedRun[]; fault?: Error }> {
    const state = this.stateOn(executor.thread);
    const left = new Sorter(state, this.spec);
    // As in a probe, the rows before an error are still joined.
    let fault: Error | undefined;
    try {
      for await (const chunk of this.entriesOf(this.left, executor)) left.addAll(chunk);
    } catch (error) {
      fault = error as Error;
    }
    const spec = { ...this.spec, keepsRight: this.spec.keepsRight && !fault };
    const pairs = new Sorter(state, PAIR_ORDER);
    for await (const chunk of this.mergeRuns(left.finish(), right, executor, spec)) {
      pairs.addAll(chunk);
      await executor.pause();
    }
    return { runs: pairs.finish(), fault };
  }
}

/** Past one megabyte the buffer grows to its full size at once, since untouched pages are free. */
function append(entries: RowBuffer, chunk: Uint8Array, room: number): void {
  if (entries.end + chunk.length > MEGABYTE) entries.reserve(room - entries.end);
  entries.append(chunk);
}
