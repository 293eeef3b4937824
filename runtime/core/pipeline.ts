import type { Batch } from "./batch.ts";
import type { Metrics } from "./metrics.ts";
import type { Lease, MorselOptions, ScanInput } from "./reader.ts";
import type { RowBuffer } from "./row-buffer.ts";
import type { Run } from "./run.ts";
import type { ThreadContext } from "./thread.ts";

/** The start of a pipeline: rows in a definite order, as tasks that any thread can run. */
export interface Source<Task = unknown, Rows extends Batch = Batch> {
  /** Whether its tasks must run one after another, on the main thread. */
  readonly sequential?: boolean;
  /** Only a scan has this: its number in the statement. */
  readonly scanId?: number;
  /** Finds its files early, so that a missing one stops the job before other work is done. */
  prepare?(executor: Executor): ScanInput | undefined;
  /** Runs on the main thread. It first runs any pipelines whose results it needs. */
  tasks(executor: Executor, isSequential: boolean): AsyncIterable<Lease<Task>>;
  /** Runs on any thread. Each batch lasts until the next is asked for. */
  batches(task: Task, thread: ThreadContext): Iterable<Rows>;
  /** Frees the source's memory, once all its tasks have ended. */
  close?(executor: Executor): Promise<void>;
}

/** Generated code: one loop over a batch, from `rows.row` on. */
export type Consumer<Rows, Into> = (rows: Rows, into: Into, thread: ThreadContext) => void;

/** The end of a pipeline. Each thread has its own. */
export interface Sink<Into = unknown, Partial = unknown> {
  /** The buffer that `flush` empties. A scheduler that queues the bytes puts a new one here. */
  buffer?: RowBuffer;
  beginTask?(number: number): void;
  /** Gives what generated code writes a batch into. It may lower the batch's count to end the loop. */
  open(rows: Batch): Into;
  /** Called after each batch. It gives output if it has enough, or if the task has ended. */
  flush?(hasTaskEnded: boolean): Uint8Array | undefined;
  /** Whether it wants no more rows. */
  isDone?(): boolean;
  /** Gives this thread's part of the result, which is posted to the main thread. */
  finish?(): Partial;
}

/** A source, a generated loop with all the streaming operators fused into it, and a sink. */
export interface Pipeline<Into = unknown, Partial = unknown> {
  /** The name is the same on every thread. */
  readonly name: string;
  readonly source: Source;
  readonly sequential: boolean;
  consume(rows: Batch, into: Into, thread: ThreadContext): void;
  createSink(thread: ThreadContext): Sink<Into, Partial>;
}

/** A pipeline whose rows go to the main thread as bytes, in order. */
export interface OutputPipeline extends Pipeline<RowBuffer, void> {
  readonly limit: number;
}

/** Runs the pipelines of one statement. It lives on the main thread. */
export interface Executor {
  readonly run: Run;
  readonly thread: ThreadContext;
  /** The sum of the metrics of the tasks that have ended. */
  readonly total: Metrics;

  /** Runs a pipeline that gives bytes. Each chunk lasts until the next is asked for. */
  stream(pipeline: Pipeline): AsyncGenerator<Uint8Array>;
  /** Chooses how to divide a scan's files into tasks. It may start worker threads. */
  planScan(input: ScanInput, isSequential: boolean): MorselOptions;
  startWorkers?(): void;

  count(metrics: Metrics): void;
  /** Lets signal handlers and timers run now and then. Long work must await it often. */
  pause(): Promise<void>;
  close(): Promise<void>;
}

export interface ExecutorOptions {
  readonly mostThreads?: number;
  /** On Spark, this is the partition's number, which gives its rows their place in input order. */
  readonly partition?: number;
}

export type ExecutorClass = new (run: Run, options?: ExecutorOptions) => Executor;
