import { fs } from "../node.ts";
import type { Run } from "../run.ts";
import { budgetOf, roomForWorkers } from "./budget.ts";
import { Helper } from "./helper.ts";
import { addTally, newTally, type Tally } from "./tally.ts";
import { Thread } from "./thread.ts";

/** How long synchronous work may keep signal handlers and timers waiting. */
const TURN_MILLISECONDS = 10;

/** The coordinator's state during one statement: its own thread, and its helpers. */
export class Engine {
  readonly run: Run;
  readonly thread: Thread;
  readonly helpers: Helper[] = [];
  /** On Spark, the place of all its rows in the input's order. */
  readonly partition?: number;
  readonly total = newTally();
  /** Whether the last task to end gave little output. */
  tasksAreLight = false;
  private hasStartedHelpers = false;
  private lastTurn = Date.now();
  private endWait = (): void => {};
  /** Ends the wait in `nextEvent`. */
  readonly wake = (): void => this.endWait();

  constructor(
    run: Run,
    { partition, mostThreads }: { partition?: number; mostThreads?: number } = {},
  ) {
    const { settings } = run;
    const keptBytes = new BigInt64Array(new SharedArrayBuffer(8));
    this.run = run;
    this.partition = partition;
    this.thread = new Thread({ settings, budget: budgetOf(settings, mostThreads), keptBytes });
    run.stats.threads = Math.max(run.stats.threads, 1);
    run.signal?.addEventListener("abort", this.wake);
  }

  /** Starts as many as the budget and the system allow, once. */
  startHelpers(): void {
    if (this.hasStartedHelpers) return;
    this.hasStartedHelpers = true;
    const { run, thread, helpers } = this;
    const count = Math.min(thread.budget.threads - 1, roomForWorkers(run.settings));
    // Node's own pool goes first, since the process ends if that finds no threads left.
    if (count > 0) fs.stat(".", () => {});
    try {
      while (helpers.length < count) helpers.push(new Helper(run.jobFile, thread.setup, this.wake));
    } catch (error) {
      // The system has no more threads to give.
      if ((error as NodeJS.ErrnoException).code !== "ERR_WORKER_INIT_FAILED") throw error;
    }
    run.stats.threads = Math.max(run.stats.threads, helpers.length + 1);
  }

  count(tally: Tally): void {
    const { stats } = this.run;
    addTally(this.total, tally);
    stats.recordsRead += tally.recordsRead;
    stats.rowsWritten += tally.rowsWritten;
    stats.bytesSpilled += tally.bytesSpilled;
    stats.invalidValues += tally.invalidValues;
    for (const warning of tally.warnings) this.run.warn(warning);
  }

  /** To be awaited between stretches of work: it lets the event loop turn now and then. */
  async pause(): Promise<void> {
    if (Math.abs(Date.now() - this.lastTurn) >= TURN_MILLISECONDS) {
      await new Promise(setImmediate);
      this.lastTurn = Date.now();
    }
    this.throwIfStopped();
  }

  /** Waits for a reply from a helper, or for anything else that calls `wake`. */
  async nextEvent(): Promise<void> {
    this.throwIfStopped();
    for (const helper of this.helpers) helper.setAwaited(true);
    await new Promise<void>((resolve) => (this.endWait = resolve));
    for (const helper of this.helpers) helper.setAwaited(false);
    this.lastTurn = Date.now();
  }

  async close(): Promise<void> {
    this.run.signal?.removeEventListener("abort", this.wake);
    await Promise.all(this.helpers.map((helper) => helper.stop()));
    this.thread.close();
  }

  private throwIfStopped(): void {
    this.run.signal?.throwIfAborted();
    for (const { death } of this.helpers) if (death) throw death;
  }
}
