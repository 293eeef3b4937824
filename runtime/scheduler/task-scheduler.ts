// Assigns a pipeline's tasks to threads.

import type { Executor, Pipeline } from "../core/pipeline.ts";
import type { Lease } from "../core/reader.ts";
import { queueOf, releaseChunk } from "./output-queue.ts";
import { runTask, sinkOf, workerCost } from "./run-task.ts";
import { newPendingTask, type PendingTask, type WorkerHandle } from "./worker-handle.ts";

/** Workers take about 30 ms to start, so they are started once a pipeline has worked this long. */
const MILLISECONDS_BEFORE_WORKERS = 30;
/** A worker gets this many tasks ahead, so that it has work while the main thread is busy. */
const TASKS_FOR_A_WORKER = 3;
/** How many tasks may be running or waiting to be written, for each thread. */
const WINDOW_FOR_A_THREAD = 6;
/** How long the main thread may work before it attends to the workers again. */
const STEP_MILLISECONDS = 4;
/** A task that gives fewer bytes than this could have been longer. */
const LIGHT_OUTPUT = 1 << 19;

/** What a scheduler needs of its executor. */
export interface WorkerPool extends Executor {
  readonly workers: readonly WorkerHandle[];
  /** Whether the last task to end gave little output. */
  tasksAreLight: boolean;
  startWorkers(): void;
  /** Waits for a reply from a worker, or for anything else that calls `wake`. */
  nextEvent(): Promise<void>;
  wake(): void;
  /** Counts the metrics of a task that has ended, and throws its error. */
  settle(task: PendingTask): void;
}

/**
 * Runs one pipeline's tasks on the workers and on the main thread. It takes chunks, metrics and
 * errors in the order of the tasks, so they are the same at any thread count.
 */
export class TaskScheduler {
  private readonly pool: WorkerPool;
  private readonly pipeline: Pipeline;
  private readonly tasks: AsyncIterator<Lease<unknown>>;
  private readonly queue: { pending: PendingTask; lease?: Lease<unknown> }[] = [];
  /** The task that the main thread is running. */
  private own?: { pending: PendingTask; steps: Generator<Uint8Array | undefined, void> };
  /** Set while the source is making the next task. */
  private fetching?: Promise<void>;
  /** A task that has been fetched, and not yet given to a thread. */
  private next?: Lease<unknown>;
  private hasMoreTasks = true;
  private taskCount = 0;
  /** The bytes that the first task in the queue has given. */
  private taskOutput = 0;
  private started?: number;
  private busyMilliseconds = 0;

  constructor(pool: WorkerPool, pipeline: Pipeline) {
    this.pool = pool;
    this.pipeline = pipeline;
    this.tasks = pipeline.source.tasks(pool, pipeline.sequential)[Symbol.asyncIterator]();
  }

  async *chunks(): AsyncGenerator<Uint8Array> {
    const { pool, queue } = this;
    try {
      while (this.hasMoreTasks || queue.length > 0) {
        for (const worker of pool.workers) worker.poll();
        if (!queue[0]?.pending.isDone) await this.assignTasks();
        const chunk = queue[0]?.pending.chunks.shift();
        if (chunk) {
          this.taskOutput += chunk.bytes.length;
          yield chunk.bytes;
          releaseChunk(chunk);
        } else if (queue[0]?.pending.isDone) this.retireTask();
        else if (!this.step() && queue.length > 0) await pool.nextEvent();
        await pool.pause();
      }
    } finally {
      await this.abandon();
    }
  }

  private async abandon(): Promise<void> {
    for (const { pending, lease } of this.queue) {
      pending.isAbandoned = true;
      pending.chunks.splice(0).forEach(releaseChunk);
      lease?.release?.();
    }
    const close = async (): Promise<void> => {
      await this.fetching;
      this.next?.release?.();
      await this.tasks.return?.();
    };
    // A stalled pipe must not hold up the end of the job.
    if (this.fetching) close().catch(() => {});
    else await close();
  }

  private async assignTasks(): Promise<void> {
    const { pool, pipeline, queue } = this;
    while (this.hasMoreTasks && queue.length < this.window()) {
      if (this.own && !this.freeWorker()) return;
      IF_OPERATORS: if (queue.at(-1)?.lease?.precedesAll) return;
      if (!this.next) await this.awaitTask();
      const lease = this.next;
      if (!lease) return;
      IF_OPERATORS: if (lease.followsAll && queue.some(({ pending }) => !pending.isDone)) return;
      this.next = undefined;
      const work = { task: lease.task, number: this.taskCount++ };
      const worker = this.own && this.freeWorker();
      const pending = worker?.request({ pipeline: pipeline.name, work }) ?? newPendingTask();
      IF_OPERATORS: worker?.pipelines.add(pipeline.name);
      if (!worker)
        this.own = { pending, steps: runTask(pipeline, work.task, work.number, pool.thread) };
      queue.push({ pending, lease });
    }
  }

  private window(): number {
    const { length } = this.pool.workers;
    return this.pipeline.sequential || length === 0 ? 1 : WINDOW_FOR_A_THREAD * (length + 1);
  }

  /** Waits for input only if there is nothing else to do. */
  private async awaitTask(): Promise<void> {
    const task = (this.fetching ??= this.fetchTask());
    await (this.queue.length === 0 ? task : Promise.race([task, new Promise(setImmediate)]));
  }

  private async fetchTask(): Promise<void> {
    try {
      const { done, value } = await this.tasks.next();
      if (done) this.hasMoreTasks = false;
      else this.next = value;
    } catch (error) {
      // The error waits its turn, since a task before it may have an earlier one.
      this.queue.push({ pending: { chunks: [], isDone: true, error } });
      this.hasMoreTasks = false;
    }
    this.fetching = undefined;
    this.pool.wake();
  }

  private freeWorker(): WorkerHandle | undefined {
    const mustUseAll = this.pool.run.settings.threads !== undefined;
    let free: WorkerHandle | undefined;
    for (const worker of this.pool.workers) {
      const hasLeast = worker.pending.length < (free?.pending.length ?? TASKS_FOR_A_WORKER);
      if (hasLeast && (worker.isReady || mustUseAll)) free = worker;
    }
    return free;
  }

  /** Runs the main thread's task briefly, or until it has a chunk. Gives false if it cannot run. */
  private step(): boolean {
    const { own, pool, pipeline } = this;
    if (!own) return false;
    const output = queueOf(pipeline, pool.thread);
    if (output.isFull()) return false;
    const { pending, steps } = own;
    const started = Date.now();
    try {
      let step = steps.next();
      while (!step.done && !step.value && Date.now() - started < STEP_MILLISECONDS)
        step = steps.next();
      if (step.value) pending.chunks.push(output.push(step.value));
      pending.isDone = step.done === true;
    } catch (error) {
      Object.assign(pending, { isDone: true, error });
    }
    if (pending.isDone) {
      pending.metrics = pool.thread.takeMetrics();
      this.own = undefined;
      if (pending.error || sinkOf(pipeline, pool.thread).isDone?.()) this.hasMoreTasks = false;
    }
    if (!pipeline.sequential && this.needsWorkers(started)) pool.startWorkers();
    return true;
  }

  /** Whether most of the time goes into the tasks, and not into reading or writing for them. */
  private needsWorkers(stepStarted: number): boolean {
    const now = Date.now();
    this.started ??= stepStarted;
    this.busyMilliseconds += now - stepStarted;
    let least = Math.max(MILLISECONDS_BEFORE_WORKERS, (now - this.started) / 2);
    IF_COMPUTED: least = Math.max(least, MILLISECONDS_BEFORE_WORKERS * workerCost());
    return this.taskCount > 1 && this.busyMilliseconds > least;
  }

  private retireTask(): void {
    const [{ pending, lease }] = this.queue.splice(0, 1);
    lease?.release?.();
    this.pool.tasksAreLight = this.taskOutput < LIGHT_OUTPUT;
    this.taskOutput = 0;
    this.pool.settle(pending);
  }
}
