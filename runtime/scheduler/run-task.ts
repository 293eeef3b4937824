// Runs the query's loop over a task's batches.

import type { Batch } from "../core/batch.ts";
import type { Consumer, Pipeline, Sink, Source } from "../core/pipeline.ts";
import type { ThreadContext } from "../core/thread.ts";
import { SKIP_RECORD } from "./invalid-values.ts";

/** A worker thread loads the job, and then finds its pipelines here. */
export const pipelinesByName = /* @__PURE__ */ new Map<string, Pipeline>();

/** How many times more than in a small job a worker costs. It must load and optimise every loop anew. */
export function workerCost(): number {
  return Math.min(Math.max(pipelinesByName.size / 3, 1), 5);
}

export function definePipeline<Rows extends Batch, Into, Partial>(
  name: string,
  source: Source<unknown, Rows>,
  consume: Consumer<Rows, Into>,
  createSink: (thread: ThreadContext) => Sink<Into, Partial>,
  sequential = false,
): Pipeline<Into, Partial> {
  const pipeline = {
    name,
    source,
    consume,
    createSink,
    sequential: sequential || !!source.sequential,
  };
  NOT_TINY: pipelinesByName.set(name, pipeline);
  return pipeline;
}

export function sinkOf<Into, Partial>(
  pipeline: Pipeline<Into, Partial>,
  thread: ThreadContext,
): Sink<Into, Partial> {
  return thread.local(pipeline, () => pipeline.createSink(thread));
}

/** Gives this thread's partial result, and frees its sink. */
export function finishSink(pipeline: Pipeline, thread: ThreadContext): unknown {
  const partial = sinkOf(pipeline, thread).finish?.();
  thread.forget(pipeline);
  return partial;
}

/** Runs one task, and yields after each batch. The rows before an error are still given. */
export function* runTask(
  pipeline: Pipeline,
  task: unknown,
  number: number,
  thread: ThreadContext,
): Generator<Uint8Array | undefined, void> {
  const sink = sinkOf(pipeline, thread);
  IF_OPERATORS: sink.beginTask?.(number);
  try {
    for (const rows of pipeline.source.batches(task, thread)) {
      for (rows.row = 0; rows.row < rows.count && !rows.isLast;) {
        consumeBatch(pipeline, rows, sink.open(rows), thread);
        if (sink.isDone?.()) return;
        yield sink.flush?.(false);
      }
    }
  } finally {
    yield sink.flush?.(true);
  }
}

/** Runs generated code over a batch, from `rows.row` on. */
export function consumeBatch<Into>(
  pipeline: Pipeline<Into>,
  rows: Batch,
  into: Into,
  thread: ThreadContext,
): void {
  const { count } = rows;
  let slice = count;
  // V8 optimises a function that is called often better than one that stays in a long loop.
  // So the first rows go a few at a time.
  NOT_TINY: {
    const seen = thread.local(pipeline.consume, () => ({ rows: 0 }));
    if (seen.rows < 1 << 17) slice = 128;
    seen.rows += count;
  }
  for (let end = rows.row; rows.row === end && end < count;) {
    rows.count = end = Math.min(count, end + slice);
    try {
      pipeline.consume(rows, into, thread);
    } catch (error) {
      // Generated code decodes a row before it writes any of it, so there is nothing to undo.
      if (error !== SKIP_RECORD) throw error;
      end = ++rows.row;
    } finally {
      rows.count = count;
    }
  }
}
