// Runs pipelines on several threads.

import { fs, os } from "../core/node.ts";
import type { Executor, ExecutorOptions, Pipeline } from "../core/pipeline.ts";
import type { MorselOptions, ScanInput } from "../core/reader.ts";
import type { Run } from "../core/run.ts";
import { budgetOf, clamp, MEGABYTE, memoryOf } from "../memory/budget.ts";
import { addressSpaceLeft, descriptorsLeft } from "../memory/ulimits.ts";
import { BaseExecutor, MORSEL_SIZE } from "./executor.ts";
import { workerCost } from "./run-task.ts";
import { TaskScheduler, type WorkerPool } from "./task-scheduler.ts";
import { type PendingTask, WorkerHandle } from "./worker-handle.ts";

/** With more threads the main thread or the disk is the limit. `--threads` can ask for more. */
const MOST_DEFAULT_THREADS = 16;
/** A thread's heap and output buffers. The first two threads come out of Node's own allowance. */
const THREAD_COST = 32 * MEGABYTE;
/** What a worker reserves: its code range, its stack, its heap, and an arena of the allocator. */
const WORKER_ADDRESS_SPACE = 256 * MEGABYTE;
/**
 * A worker needs descriptors for its event loop, the job's file and its spill files, and twice as
 * many while it starts.
 */
const WORKER_DESCRIPTORS = 12;
/** With this much to read, workers are sure to save more time than they take to start. */
const BYTES_FOR_WORKERS = 96 * MEGABYTE;

/** Runs tasks on this thread and on worker threads, which it starts when they would help. */
export class ParallelExecutor extends BaseExecutor implements Executor, WorkerPool {
  readonly workers: WorkerHandle[] = [];
  tasksAreLight = false;
  private hasStartedWorkers = false;
  private endWait = (): void => {};
  readonly wake = (): void => this.endWait();

  constructor(run: Run, { mostThreads = Infinity }: ExecutorOptions = {}) {
    const memory = memoryOf(run.settings);
    const wanted =
      run.settings.threads ?? Math.min(os.availableParallelism(), MOST_DEFAULT_THREADS);
    const affordable = 2 + Math.floor(memory / 4 / THREAD_COST);
    // A job that Node has read from standard input has no file for a worker to load.
    const threads = run.jobFile === "-" ? 1 : Math.min(wanted, mostThreads, affordable);
    super(run, { ...run.settings, memory }, threads);
    run.signal?.addEventListener("abort", this.wake);
  }

  async *stream(pipeline: Pipeline): AsyncGenerator<Uint8Array> {
    yield* new TaskScheduler(this, pipeline).chunks();
    IF_OPERATORS: await pipeline.source.close?.(this);
  }

  planScan({ reader, files }: ScanInput, isSequential: boolean): MorselOptions {
    const bytes = files.reduce((sum, file) => sum + (file.size ?? Infinity), 0);
    const { threads } = this.thread.setup;
    const isForced = this.run.settings.threads && !isSequential;
    let isLarge = reader.isReadByEachThread && bytes >= BYTES_FOR_WORKERS && bytes < Infinity;
    IF_COMPUTED: isLarge &&= bytes >= BYTES_FOR_WORKERS * workerCost();
    if (isForced || (isLarge && !isSequential)) this.startWorkers();
    const even = isForced ? bytes / (4 * threads) : Infinity;
    const size = clamp(Math.min(even, budgetOf(this.thread).working / 2), 1, MORSEL_SIZE);
    this.tasksAreLight = false;
    // Long tasks cost less to schedule, but must not pile up output or leave a thread idle at the end.
    const nextSize = (bytesLeft: number): number =>
      this.tasksAreLight && size === MORSEL_SIZE
        ? clamp(bytesLeft / (6 * threads), size / 2, 6 * size)
        : size;
    return isSequential ? { size } : { size, nextSize };
  }

  /**
   * Starts as many workers as the budget and the system allow, once. V8 aborts if one lacks memory.
   */
  startWorkers(): void {
    if (this.hasStartedWorkers) return;
    this.hasStartedWorkers = true;
    const { run, thread, workers } = this;
    const byMemory = (addressSpaceLeft() - memoryOf(thread.settings)) / WORKER_ADDRESS_SPACE;
    const room = Math.floor(Math.min(byMemory, descriptorsLeft() / WORKER_DESCRIPTORS));
    const count = Math.min(thread.setup.threads, room) - 1;
    // Node's own thread pool starts first, since the process ends if that finds no threads left.
    if (count > 0) fs.stat(".", () => {});
    try {
      while (workers.length < count)
        workers.push(new WorkerHandle(run.jobFile, thread.setup, this.wake));
    } catch (error) {
      // This error means that the system has no more threads to give.
      if ((error as NodeJS.ErrnoException).code !== "ERR_WORKER_INIT_FAILED") throw error;
    }
    run.stats.threads = Math.max(run.stats.threads, workers.length + 1);
  }

  async nextEvent(): Promise<void> {
    this.run.signal?.throwIfAborted();
    for (const { failure } of this.workers) if (failure) throw failure;
    for (const worker of this.workers) worker.setAwaited(true);
    await new Promise<void>((resolve) => (this.endWait = resolve));
    for (const worker of this.workers) worker.setAwaited(false);
    this.lastTurn = Date.now();
  }

  settle({ metrics, error }: PendingTask): void {
    if (metrics) this.count(metrics);
    if (error) throw error;
  }

  override async close(): Promise<void> {
    this.run.signal?.removeEventListener("abort", this.wake);
    await Promise.all(this.workers.map((worker) => worker.stop()));
    await super.close();
  }
}
