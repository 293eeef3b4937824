// The source of a Spark task.

import type { Executor, Source } from "../core/pipeline.ts";
import type { Lease, Morsel } from "../core/reader.ts";
import { RowBuffer } from "../core/row-buffer.ts";
import type { LocalState } from "../memory/local-state.ts";
import { GroupTable } from "../operators/aggregate/group-table.ts";
import { partitionsOf } from "../operators/aggregate/partitions.ts";
import type { JoinTable } from "../operators/join/build.ts";
import { PAIR_ORDER, type HashJoin, type JoinTask } from "../operators/join/hash-join.ts";
import { rangesOf } from "../operators/sort/key-ranges.ts";
import type { KeyRange } from "../operators/sort/merge.ts";
import type { SortSpec } from "../operators/sort/runs.ts";
import { Sorter } from "../operators/sort/sorter.ts";
import type { TableScan } from "../operators/table-scan.ts";
import { MORSEL_SIZE } from "../scheduler/executor.ts";
import type { Frame } from "./frames.ts";
import type { Plan, PlanSource } from "./plan.ts";
import type { TaskInput } from "./steps.ts";

/** The tags of a join's frames. */
export const LEFT = 0;
export const RIGHT = 1;
const MATCHED = 2;

/** An operator's rows in one partition. What its input pipelines would make comes as frames. */
export class TaskSource implements Source {
  /** The table of a broadcast join. */
  table?: JoinTable;
  readonly batches: Source["batches"];
  private readonly plan: Plan;
  private readonly source: PlanSource;
  private readonly input: TaskInput;
  private readonly frames: Iterable<Frame>;

  constructor(plan: Plan, pipeline: number, input: TaskInput, frames: Iterable<Frame>) {
    this.plan = plan;
    this.source = plan[pipeline];
    this.input = input;
    this.frames = frames;
    const operator: Source = this.source.operator;
    this.batches = operator.batches.bind(operator);
  }

  async *tasks(executor: Executor): AsyncGenerator<Lease<unknown>> {
    const { source, frames } = this;
    switch (source.kind) {
      case "scan":
        return yield* this.morsels(source.operator, executor);
      case "hash join":
        return yield* this.joinTasks(source.operator, this.plan[source.inputs[LEFT]], executor);
      case "sort": {
        const { operator } = source;
        const state = operator.stateOn(executor.thread);
        for await (const task of sortFrames(frames, operator.spec, state, executor)) yield { task };
        return;
      }
      case "aggregate": {
        const table = new GroupTable(
          source.operator.stateOn(executor.thread),
          source.operator.spec,
        );
        for (const { bytes } of frames) table.merge(bytes);
        for (const task of partitionsOf(table.finish())) yield { task };
        return;
      }
      default:
        // One task runs the operator and all the pipelines below it.
        yield* source.operator.tasks(executor, true);
    }
  }

  private morsels(scan: TableScan, executor: Executor): AsyncGenerator<Lease<Morsel>> {
    const { file, split } = this.input.records ?? {};
    if (file === undefined) return scan.tasks(executor, true);
    const { files } = executor.thread.inputs[scan.scanId];
    return scan.morsels(files[file], executor, { size: MORSEL_SIZE, split });
  }

  private async *joinTasks(
    join: HashJoin,
    left: PlanSource,
    executor: Executor,
  ): AsyncGenerator<Lease<JoinTask>> {
    const { broadcast } = this.input;
    if (!broadcast || left.kind !== "scan") {
      const state = join.stateOn(executor.thread);
      for await (const range of sortFrames(this.frames, PAIR_ORDER, state, executor)) {
        yield { task: { kind: "sorted", range } };
      }
      return;
    }
    const [entries, matched] = [new RowBuffer(), new RowBuffer()];
    for (const { tag, bytes } of this.frames) (tag === MATCHED ? matched : entries).append(bytes);
    const table = (this.table = await join.builder.build(entries.take(), executor));
    table.matched.set(matched.take());
    if (broadcast === "unmatched") return yield { task: { kind: "unmatched", table } };
    for await (const lease of this.morsels(left.operator, executor)) {
      yield { ...lease, task: { kind: "probe", table, input: lease.task } };
    }
  }
}

function sortFrames(
  frames: Iterable<Frame>,
  spec: SortSpec,
  state: LocalState,
  executor: Executor,
): AsyncGenerator<KeyRange> {
  const sorter = new Sorter(state, spec);
  for (const { bytes } of frames) sorter.addAll(bytes);
  return rangesOf(sorter.finish(), spec, state, executor);
}
