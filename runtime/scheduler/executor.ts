// Runs a pipeline's tasks in order.

import { addCounts, addMetrics, newMetrics, type Metrics } from "../core/metrics.ts";
import type { Executor, ExecutorOptions, Pipeline } from "../core/pipeline.ts";
import type { MorselOptions } from "../core/reader.ts";
import type { Run } from "../core/run.ts";
import { ThreadContext } from "../core/thread.ts";
import { runTask, sinkOf } from "./run-task.ts";

/** What every executor does: it keeps the main thread's state, and adds up the metrics. */
export abstract class BaseExecutor {
  readonly run: Run;
  readonly thread: ThreadContext;
  readonly total = newMetrics();
  protected lastTurn = Date.now();

  constructor(run: Run, settings = run.settings, threads = 1) {
    this.run = run;
    this.thread = new ThreadContext({ settings, threads, counters: new SharedArrayBuffer(16) });
  }

  count(metrics: Metrics): void {
    addMetrics(this.total, metrics);
    addCounts(this.run.stats, metrics);
    for (const warning of metrics.warnings) this.run.warn(warning);
  }

  /** Lets signal handlers run every 10 ms. */
  async pause(): Promise<void> {
    if (Math.abs(Date.now() - this.lastTurn) >= 10) {
      await new Promise(setImmediate);
      this.lastTurn = Date.now();
    }
    this.run.signal?.throwIfAborted();
  }

  async close(): Promise<void> {
    this.thread.close();
  }
}

export const MORSEL_SIZE = 1 << 22;

/** Runs every task on this thread, in order. */
export class SerialExecutor extends BaseExecutor implements Executor {
  private readonly partition?: number;

  constructor(run: Run, options?: ExecutorOptions) {
    super(run);
    NOT_TINY: this.partition = options?.partition;
  }

  async *stream(pipeline: Pipeline): AsyncGenerator<Uint8Array> {
    const { thread } = this;
    let number = 0;
    for await (const { task, release } of pipeline.source.tasks(this, true)) {
      try {
        for (const chunk of runTask(pipeline, task, this.partition ?? number++, thread)) {
          if (chunk) yield chunk;
          await this.pause();
        }
      } finally {
        release?.();
        this.count(thread.takeMetrics());
      }
      if (sinkOf(pipeline, thread).isDone?.()) break;
    }
    IF_OPERATORS: await pipeline.source.close?.(this);
  }

  planScan(): MorselOptions {
    return { size: MORSEL_SIZE };
  }
}
