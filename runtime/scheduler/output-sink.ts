// Collects output in chunks.

import type { Batch } from "../core/batch.ts";
import type { Consumer, OutputPipeline, Sink, Source } from "../core/pipeline.ts";
import { RowBuffer } from "../core/row-buffer.ts";
import type { ThreadContext } from "../core/thread.ts";
import { definePipeline } from "./run-task.ts";

/** With a limit the pipeline runs on one thread, so that it reads no record after its last row. */
export function outputPipeline<Rows extends Batch>(
  source: Source<unknown, Rows>,
  write: Consumer<Rows, RowBuffer>,
  limit = Infinity,
): OutputPipeline {
  const createSink = (thread: ThreadContext): OutputSink => new OutputSink(thread, limit);
  return { ...definePipeline(write.name, source, write, createSink, limit < Infinity), limit };
}

/** Collects one thread's output, and gives it in chunks. */
export class OutputSink implements Sink<RowBuffer, void> {
  buffer = new RowBuffer();
  private readonly thread: ThreadContext;
  private readonly limit: number;
  private rowsCounted: number;

  constructor(thread: ThreadContext, limit: number, rowsBefore = 0) {
    this.buffer.rows = this.rowsCounted = rowsBefore;
    this.thread = thread;
    this.limit = limit;
  }

  open(rows: Batch): RowBuffer {
    this.buffer.filler = rows;
    return this.buffer;
  }

  flush(hasTaskEnded: boolean): Uint8Array | undefined {
    const { buffer, thread } = this;
    if (buffer.end < 1 << 18 && !hasTaskEnded) return;
    thread.metrics.rowsWritten += buffer.rows - this.rowsCounted;
    this.rowsCounted = buffer.rows;
    IF_CSV: thread.metrics.guarded += buffer.guarded;
    IF_CSV: buffer.guarded = 0;
    if (buffer.end > 0) return buffer.take();
  }

  isDone(): boolean {
    return this.buffer.rows >= this.limit;
  }
}
