import type { Settings } from "../run.ts";
import type { Budget } from "./budget.ts";
import type { Input } from "./faults.ts";
import { newTally, type Tally } from "./tally.ts";

/** What all the threads of a statement start from. */
export interface ThreadSetup {
  readonly settings: Settings;
  readonly budget: Budget;
  /** How many bytes of `budget.kept` are taken. */
  readonly keptBytes: BigInt64Array;
}

/** One thread's state during a statement. */
export class Thread {
  readonly settings: Settings;
  readonly budget: Budget;
  readonly setup: ThreadSetup;
  /** By side, once the files have been found. Only the coordinator's thread knows them. */
  readonly inputs: Input[] = [];
  /** Of the task in hand. */
  tally = newTally();
  private readonly locals = new Map<unknown, unknown>();
  private readonly cleanups: (() => void)[] = [];

  constructor(setup: ThreadSetup) {
    this.settings = setup.settings;
    this.budget = setup.budget;
    this.setup = setup;
  }

  /** This thread's own value for `key`, made on first use. */
  local<Value>(key: unknown, create: () => Value): Value {
    if (!this.locals.has(key)) this.locals.set(key, create());
    return this.locals.get(key) as Value;
  }

  forget(key: unknown): void {
    this.locals.delete(key);
  }

  takeTally(): Tally {
    const { tally } = this;
    this.tally = newTally();
    return tally;
  }

  onClose(cleanup: () => void): void {
    this.cleanups.push(cleanup);
  }

  close(): void {
    for (const cleanup of this.cleanups.splice(0)) cleanup();
  }
}
