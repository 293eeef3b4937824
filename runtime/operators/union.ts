// The union operator.

import type { Batch } from "../core/batch.ts";
import type { Consumer, Executor, OutputPipeline, Source } from "../core/pipeline.ts";
import type { Lease, ScanInput } from "../core/reader.ts";
import { RowBuffer } from "../core/row-buffer.ts";
import type { ThreadContext } from "../core/thread.ts";
import { entryBatches, newStarts } from "../memory/entry.ts";
import { outputPipeline } from "../scheduler/output-sink.ts";
import { consumeBatch } from "../scheduler/run-task.ts";
import type { JoinInput } from "./join/join.ts";

/** A task of one input. One without an input gives no rows. */
export interface UnionTask {
  readonly input?: number;
  readonly task?: unknown;
}

/** The rows of each input in turn, as entries. It holds none: each task is one of an input's. */
export class Union implements Source<UnionTask> {
  readonly inputs: readonly OutputPipeline[];
  readonly sequential: boolean;

  constructor(inputs: readonly JoinInput[]) {
    this.inputs = inputs.map(([source, write]) =>
      outputPipeline(source, write as Consumer<Batch, RowBuffer>),
    );
    this.sequential = this.inputs.some(({ sequential }) => sequential);
  }

  prepare(executor: Executor): ScanInput | undefined {
    return this.inputs.map(({ source }) => source.prepare?.(executor))[0];
  }

  async *tasks(executor: Executor, isSequential: boolean): AsyncGenerator<Lease<UnionTask>> {
    this.prepare(executor);
    for (const [input, { source }] of this.inputs.entries()) {
      for await (const lease of source.tasks(executor, isSequential))
        yield { ...lease, task: { input, task: lease.task } };
      // The next input may run pipelines of its own, which must have the threads to themselves.
      yield { task: {}, precedesAll: true };
      await source.close?.(executor);
    }
  }

  *batches({ input, task }: UnionTask, thread: ThreadContext): Generator<Batch> {
    if (input === undefined) return;
    const pipeline = this.inputs[input];
    const { entries, starts } = thread.local(this, () => ({
      entries: new RowBuffer(),
      starts: newStarts(),
    }));
    for (const rows of pipeline.source.batches(task, thread)) {
      try {
        rows.row = 0;
        consumeBatch(pipeline, rows, entries, thread);
      } finally {
        // The rows before an error are still given.
        yield* entryBatches(entries.take(), starts);
      }
    }
  }

  async close(executor: Executor): Promise<void> {
    for (const { source } of this.inputs) await source.close?.(executor);
  }
}
