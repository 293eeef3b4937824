// The limit operator.

import type { Batch } from "../core/batch.ts";
import type { Consumer, Executor, Pipeline, Sink, Source } from "../core/pipeline.ts";
import type { Lease } from "../core/reader.ts";
import { RowBuffer } from "../core/row-buffer.ts";
import type { ThreadContext } from "../core/thread.ts";
import { entryBatches, newStarts, sizeOf, viewFrom } from "../memory/entry.ts";
import { definePipeline } from "../scheduler/run-task.ts";

/** The first rows of a source, as entries. A limit at the end of a plan is part of its output. */
export class Limit<Rows extends Batch = Batch> implements Source<Uint8Array> {
  /** A task's bytes last only until the next task is asked for. */
  readonly sequential = true;
  readonly input: Pipeline<RowBuffer>;

  /** How many of those rows are passed over. */
  readonly offset: number;

  constructor(
    source: Source<unknown, Rows>,
    write: Consumer<Rows, RowBuffer>,
    count: number,
    offset = 0,
  ) {
    this.offset = offset;
    this.input = definePipeline(write.name, source, write, () => new LimitSink(count), true);
  }

  async *tasks(executor: Executor): AsyncGenerator<Lease<Uint8Array>> {
    let { offset } = this;
    for await (const chunk of executor.stream(this.input)) {
      let at = 0;
      for (const view = viewFrom(chunk); offset > 0 && at < chunk.length; offset--)
        at += sizeOf(view, at);
      yield { task: chunk.subarray(at) };
    }
  }

  batches(chunk: Uint8Array, thread: ThreadContext): Iterable<Batch> {
    return entryBatches(chunk, thread.local(this, newStarts));
  }
}

class LimitSink implements Sink<RowBuffer> {
  buffer = new RowBuffer();
  private readonly count: number;

  constructor(count: number) {
    this.count = count;
  }

  open(): RowBuffer {
    return this.buffer;
  }

  flush(): Uint8Array | undefined {
    return this.buffer.end > 0 ? this.buffer.take() : undefined;
  }

  isDone(): boolean {
    return this.buffer.rows >= this.count;
  }
}
