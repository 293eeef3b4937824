// The source of a Spark task.

import type { Executor, Source } from "../core/pipeline.ts";
import type { Lease, Morsel } from "../core/reader.ts";
import type { LocalState } from "../memory/local-state.ts";
import { retainedPage } from "../memory/pages.ts";
import { GroupTable } from "../operators/aggregate/group-table.ts";
import { partitionsOf } from "../operators/aggregate/partitions.ts";
import type { JoinTable } from "../operators/join/build.ts";
import { PAIR_ORDER, type HashJoin, type JoinTask } from "../operators/join/hash-join.ts";
import { Limit } from "../operators/limit.ts";
import { rangesOf } from "../operators/sort/key-ranges.ts";
import type { KeyRange } from "../operators/sort/merge.ts";
import type { SortSpec } from "../operators/sort/runs.ts";
import { Sorter } from "../operators/sort/sorter.ts";
import type { TableScan } from "../operators/table-scan.ts";
import type { UnionTask } from "../operators/union.ts";
import { MORSEL_SIZE } from "../scheduler/executor.ts";
import { sinkOf } from "../scheduler/run-task.ts";
import type { Frames } from "./frames.ts";
import type { Plan, PlanSource } from "./plan.ts";
import type { Share, TaskStep } from "./steps.ts";
import { broadcastTable, LEFT } from "./task-join.ts";

/**
 * An operator's rows in one partition. A probe, a union and a limit run their input in the same
 * task. For the others, what the input would make comes as frames.
 */
export class TaskSource implements Source {
  /** The table of a broadcast join. */
  table?: JoinTable;
  readonly batches: Source["batches"];
  private readonly source: PlanSource;
  private readonly share: Share;
  private readonly frames: Frames;
  private readonly sourceOf: (pipeline: number) => TaskSource;

  constructor(plan: Plan, pipeline: number, input: TaskStep["input"], frames: Frames) {
    this.source = plan[pipeline];
    this.share = input[pipeline] ?? {};
    this.frames = frames;
    this.sourceOf = (below) => new TaskSource(plan, below, input, frames);
    const operator: Source = this.source.operator;
    this.batches = operator.batches.bind(operator);
  }

  async *tasks(executor: Executor): AsyncGenerator<Lease<unknown>> {
    const { source, frames, share } = this;
    const { thread } = executor;
    switch (source.kind) {
      case "scan":
        return yield* this.morsels(source.operator, executor);
      case "hash join":
        return yield* this.joinTasks(source.operator, source.inputs[LEFT], executor);
      case "merge join":
        return yield* source.operator.tasks(executor, true);
      case "sort": {
        const { operator } = source;
        const state = operator.stateOn(thread);
        for await (const task of sortFrames(frames, operator.spec, state, executor)) yield { task };
        return;
      }
      case "aggregate": {
        const table = new GroupTable(source.operator.stateOn(thread), source.operator.spec);
        for (const { bytes } of frames) table.merge(bytes);
        for (const task of partitionsOf(table.finish())) yield { task };
        return;
      }
      case "reread": {
        // Python takes no output until it has sent every frame.
        const state = source.operator.table.stateOn(thread);
        return yield* Array.from(frames, ({ bytes }) => ({ task: retainedPage(bytes, state) }));
      }
      case "union": {
        const { branch: input = 0 } = share;
        for await (const lease of this.sourceOf(source.inputs[input]).tasks(executor)) {
          yield { ...lease, task: { input, task: lease.task } satisfies UnionTask };
        }
        return;
      }
      case "limit": {
        const { operator, inputs, offset, end = Infinity } = source;
        const { rowsBefore = 0 } = share;
        const [rows, toPass] = [this.sourceOf(inputs[0]), Math.max(0, offset - rowsBefore)];
        const rest = new Limit(rows, operator.input.consume, end, toPass);
        const { buffer } = sinkOf(rest.input, thread);
        if (buffer) buffer.rows = rowsBefore;
        return yield* rest.tasks(executor);
      }
    }
  }

  private morsels(scan: TableScan, executor: Executor): AsyncGenerator<Lease<Morsel>> {
    const { file, split } = this.share;
    if (file === undefined) return scan.tasks(executor, true);
    const { files } = executor.thread.inputs[scan.scanId];
    return scan.morsels(files[file], executor, { size: MORSEL_SIZE, split });
  }

  private async *joinTasks(
    join: HashJoin,
    left: number,
    executor: Executor,
  ): AsyncGenerator<Lease<JoinTask>> {
    if (!this.share.join) {
      const state = join.stateOn(executor.thread);
      for await (const range of sortFrames(this.frames, PAIR_ORDER, state, executor)) {
        yield { task: { kind: "sorted", range } };
      }
      return;
    }
    const table = (this.table = await broadcastTable(join, this.frames, executor));
    if (this.share.join === "unmatched") return yield { task: { kind: "unmatched", table } };
    for await (const lease of this.sourceOf(left).tasks(executor)) {
      yield { ...lease, task: { kind: "probe", table, input: lease.task } };
    }
  }
}

function sortFrames(
  frames: Frames,
  spec: SortSpec,
  state: LocalState,
  executor: Executor,
): AsyncGenerator<KeyRange> {
  const sorter = new Sorter(state, spec);
  for (const { bytes } of frames) sorter.addAll(bytes);
  return rangesOf(sorter.finish(), spec, state, executor);
}
