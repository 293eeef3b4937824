// The hash aggregate operator.

import type { Batch } from "../../core/batch.ts";
import type { Consumer, Executor, Pipeline, Source } from "../../core/pipeline.ts";
import type { Lease } from "../../core/reader.ts";
import { RowBuffer } from "../../core/row-buffer.ts";
import type { ThreadContext } from "../../core/thread.ts";
import { entryBatches, newStarts } from "../../memory/entry.ts";
import { localStateOf, type LocalState } from "../../memory/local-state.ts";
import { pagesOver, readPages, type Pages } from "../../memory/pages.ts";
import { collect, releaseOperator } from "../../scheduler/collect.ts";
import { definePipeline } from "../../scheduler/run-task.ts";
import type { GroupSpec } from "./group-entries.ts";
import { GroupTable } from "./group-table.ts";
import { partitionsOf } from "./partitions.ts";
import { PreAggregation, type PartialGroups } from "./pre-aggregation.ts";

/** Groups the rows of a source. The groups come in no order, with their first rows' sequences. */
export class HashAggregate<Rows extends Batch = Batch> implements Source<Pages[]> {
  readonly input: Pipeline<PreAggregation, PartialGroups>;
  readonly spec: GroupSpec;

  constructor(
    source: Source<unknown, Rows>,
    addRows: Consumer<Rows, PreAggregation>,
    spec: GroupSpec,
  ) {
    this.input = definePipeline(
      addRows.name,
      source,
      (rows, sink, thread) => sink.take(rows, addRows, thread),
      (thread) => new PreAggregation(this.stateOn(thread), spec),
    );
    this.spec = spec;
  }

  stateOn(thread: ThreadContext): LocalState {
    return localStateOf(this.input.name, thread);
  }

  async *tasks(executor: Executor): AsyncGenerator<Lease<Pages[]>> {
    const partials = await collect(this.input, executor);
    // When a few groups are merged in the order of their tasks, they stay in order of appearance.
    const few = partials
      .flatMap((partial) => partial.few)
      .sort((a, b) => a.task - b.task)
      .map(({ groups }) => groups);
    const lists = partials.flatMap((partial) => partial.lists);
    if (lists.length === 0) return yield { task: few.map(pagesOver) };
    const table = new GroupTable(this.stateOn(executor.thread), this.spec);
    for (const chunk of few) table.merge(chunk);
    for (const task of partitionsOf([...lists, ...table.finish()])) yield { task };
  }

  *batches(parts: Pages[], thread: ThreadContext, level = 1): Generator<Batch> {
    const state = this.stateOn(thread);
    const { table, buffer, starts } = state.local(this, () => ({
      table: new GroupTable(state, this.spec),
      buffer: new RowBuffer(),
      starts: newStarts(),
    }));
    table.clear();
    table.level = level;
    for (const part of parts) {
      for (const chunk of readPages(part, buffer)) table.merge(chunk);
    }
    if (table.partitioned.length === 0) return yield* entryBatches(table.held(), starts);
    for (const smaller of partitionsOf(table.finish())) {
      yield* this.batches(smaller, thread, level + 1);
    }
  }

  close(executor: Executor): Promise<void> {
    return releaseOperator(this.input.name, executor);
  }
}
