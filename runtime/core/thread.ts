// One thread's state.

import { recallBuffers } from "./borrowers.ts";
import { type Metrics, newMetrics } from "./metrics.ts";
import type { ScanInput } from "./reader.ts";
import type { Settings } from "./run.ts";

/** What all the threads of a statement start from. It is posted to each worker. */
export interface ThreadSetup {
  readonly settings: Settings;
  /** How many threads share the budget. */
  readonly threads: number;
  /** Counters that the threads share. `LocalState` keeps the memory in use there. */
  readonly counters: SharedArrayBuffer;
}

/** One thread's state during a statement. */
export class ThreadContext {
  readonly settings: Settings;
  readonly setup: ThreadSetup;
  /** The files of each scan. Only the main thread knows them. */
  readonly inputs: ScanInput[] = [];
  /** What the current task has counted. */
  metrics = newMetrics();
  private readonly locals = new Map<unknown, unknown>();

  constructor(setup: ThreadSetup) {
    this.settings = setup.settings;
    this.setup = setup;
  }

  /** This thread's value for `key`, made on first use. */
  local<Value>(key: unknown, create: () => Value): Value {
    if (!this.locals.has(key)) this.locals.set(key, create());
    return this.locals.get(key) as Value;
  }

  /** Drops a local value, and closes it if it can be closed. */
  forget(key: unknown): void {
    IF_OPERATORS: (this.locals.get(key) as { close?(): void } | undefined)?.close?.();
    this.locals.delete(key);
  }

  takeMetrics(): Metrics {
    const { metrics } = this;
    this.metrics = newMetrics();
    return metrics;
  }

  close(): void {
    IF_OPERATORS: for (const key of this.locals.keys()) this.forget(key);
    IF_COMPUTED: recallBuffers();
  }
}
