// Makes the rows of a Spark task.

import type { Executor, Source } from "../core/pipeline.ts";
import { RowBuffer } from "../core/row-buffer.ts";
import type { KeyFunctions } from "../memory/entry.ts";
import { readPages } from "../memory/pages.ts";
import type { HashAggregate } from "../operators/aggregate/hash-aggregate.ts";
import { PAIR_ORDER } from "../operators/join/hash-join.ts";
import { sortedChunks } from "../operators/sort/key-ranges.ts";
import type { SortSpec } from "../operators/sort/runs.ts";
import type { Sort } from "../operators/sort/sort.ts";
import { Sorter } from "../operators/sort/sorter.ts";
import { collect } from "../scheduler/collect.ts";
import { OutputSink } from "../scheduler/output-sink.ts";
import type { Frames } from "./frames.ts";
import { consumerOf, type SparkJob } from "./plan.ts";
import type { TaskStep } from "./steps.ts";
import { LEFT, matchedFlags, numbered, pairsOf } from "./task-join.ts";
import { TaskSource } from "./task-source.ts";

/** What a task makes, and how its entries are keyed if they are to be shuffled. */
export interface TaskRows {
  readonly chunks: AsyncIterable<Uint8Array>;
  readonly order?: SortSpec;
  readonly key?: KeyFunctions;
}

/** Runs one partition of a pipeline, up to the point where its rows would enter their sink. */
export function taskRows(
  job: SparkJob,
  task: TaskStep,
  frames: Frames,
  executor: Executor,
): TaskRows {
  const plan = job.plans[task.statement];
  const own = plan[task.pipeline];
  const share = task.input[task.pipeline];
  if (own.kind === "hash join" && share?.join === "pair") {
    return { chunks: pairsOf(own.operator, share, frames, executor), order: PAIR_ORDER };
  }
  const source = new TaskSource(plan, task.pipeline, task.input, frames);
  if (task.output.kind === "matched") return { chunks: matchedFlags(source, executor) };
  const consumer = consumerOf(plan, task.pipeline);
  switch (consumer?.kind) {
    case "hash join": {
      const { left, right, spec } = consumer.operator;
      const side = consumer.inputs[LEFT] === task.pipeline ? left : right;
      const chunks = executor.stream({ ...side, source });
      // A scan's entries have their records' numbers.
      if (side.source.scanId !== undefined) return { chunks, key: spec };
      return { chunks: numbered(chunks, spec.keyLength, task.partition), key: spec };
    }
    case "aggregate": {
      const { input, spec } = consumer.operator;
      return { chunks: partialGroups({ ...input, source }, executor), key: spec };
    }
    case "sort": {
      const { operator } = consumer;
      return { chunks: sortEntries(operator, source, executor), order: operator.spec };
    }
    case "reread":
      return { chunks: executor.stream({ ...consumer.operator.table.input, source }) };
    case "limit": {
      // A task ends at a limit only to count its rows.
      const createSink = () => new OutputSink(executor.thread, consumer.end ?? consumer.offset);
      return { chunks: executor.stream({ ...consumer.operator.input, source, createSink }) };
    }
    default: {
      const { rows } = job.statements[task.statement];
      const createSink = () => new OutputSink(executor.thread, rows.limit, task.rowsBefore);
      return { chunks: executor.stream({ ...rows, source, createSink }) };
    }
  }
}

/** Groups are combined before the shuffle, so a task sends each of its keys about once. */
async function* partialGroups(
  pipeline: HashAggregate["input"],
  executor: Executor,
): AsyncGenerator<Uint8Array> {
  const buffer = new RowBuffer();
  for (const { few, lists } of await collect(pipeline, executor)) {
    for (const { groups } of few) yield groups;
    for (const pages of lists.flat()) yield* readPages(pages, buffer);
  }
}

/** Sorting before the shuffle saves time only if it drops rows. */
async function* sortEntries(
  sort: Sort,
  source: Source,
  executor: Executor,
): AsyncGenerator<Uint8Array> {
  const { input, spec } = sort;
  const state = sort.stateOn(executor.thread);
  if (spec.distinct || spec.limit !== undefined) {
    const runs = (await collect({ ...input, source }, executor)).flat();
    return yield* sortedChunks(runs, spec, state, executor);
  }
  yield* executor.stream({ ...input, source, createSink: () => new UnsortedSink(state, spec) });
}

/** Passes on each batch's entries as they are. */
class UnsortedSink extends Sorter {
  override open(): this {
    return this;
  }

  flush(): Uint8Array | undefined {
    return this.end > 0 ? this.take() : undefined;
  }
}
