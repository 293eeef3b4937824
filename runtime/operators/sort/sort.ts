// The sort operator.

import type { Batch } from "../../core/batch.ts";
import type { Consumer, Executor, Pipeline, Source } from "../../core/pipeline.ts";
import type { Lease } from "../../core/reader.ts";
import type { ThreadContext } from "../../core/thread.ts";
import { entryBatches, newStarts } from "../../memory/entry.ts";
import { localStateOf, type LocalState } from "../../memory/local-state.ts";
import { collect, releaseOperator } from "../../scheduler/collect.ts";
import { definePipeline } from "../../scheduler/run-task.ts";
import { rangesOf } from "./key-ranges.ts";
import { mergeRuns, type KeyRange } from "./merge.ts";
import type { SortedRun, SortSpec } from "./runs.ts";
import { Sorter } from "./sorter.ts";

/** Gives the entries that `addRows` makes from a source, in the order of their keys. */
export class Sort<Rows extends Batch = Batch> implements Source<KeyRange> {
  readonly input: Pipeline<Sorter, SortedRun[]>;
  readonly spec: SortSpec;

  constructor(source: Source<unknown, Rows>, addRows: Consumer<Rows, Sorter>, spec: SortSpec) {
    const createSink = (thread: ThreadContext): Sorter => new Sorter(this.stateOn(thread), spec);
    this.input = definePipeline(addRows.name, source, addRows, createSink);
    this.spec = spec;
  }

  stateOn(thread: ThreadContext): LocalState {
    return localStateOf(this.input.name, thread);
  }

  async *tasks(executor: Executor): AsyncGenerator<Lease<KeyRange>> {
    const runs = (await collect(this.input, executor)).flat();
    const state = this.stateOn(executor.thread);
    for await (const task of rangesOf(runs, this.spec, state, executor)) yield { task };
  }

  *batches(range: KeyRange, thread: ThreadContext): Generator<Batch> {
    const state = this.stateOn(thread);
    const starts = state.local(this, newStarts);
    for (const chunk of mergeRuns(range, this.spec, state)) yield* entryBatches(chunk, starts);
  }

  close(executor: Executor): Promise<void> {
    return releaseOperator(this.input.name, executor);
  }
}
