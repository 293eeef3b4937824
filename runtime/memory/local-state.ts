// An operator's state on one thread.

import { recallBuffers } from "../core/borrowers.ts";
import type { ThreadContext } from "../core/thread.ts";
import { type Budget, budgetOf, MEGABYTE } from "./budget.ts";
import { SpillFile } from "./spill.ts";

// The indexes of the counters that all threads share.
const RESERVED = 0;
const HAS_BEEN_LARGE = 1;

/** All that one operator holds on one thread: memory from the budget, buffers and a spill file. */
export class LocalState {
  readonly thread: ThreadContext;
  readonly budget: Budget;
  private readonly counters: BigInt64Array;
  private readonly locals = new Map<unknown, unknown>();
  private reserved = 0;
  private file?: SpillFile;

  constructor(thread: ThreadContext) {
    this.thread = thread;
    this.budget = budgetOf(thread);
    this.counters = new BigInt64Array(thread.setup.counters);
  }

  get spillFile(): SpillFile {
    return (this.file ??= new SpillFile(this.thread));
  }

  /** How much of `budget.retained` no operator has taken. */
  get available(): number {
    return this.budget.retained - Number(Atomics.load(this.counters, RESERVED));
  }

  /** The operator's value for `key` on this thread, made on first use. */
  local<Value>(key: unknown, create: () => Value): Value {
    if (!this.locals.has(key)) this.locals.set(key, create());
    return this.locals.get(key) as Value;
  }

  /** Takes bytes from `budget.retained`. It gives false if there are not enough left. */
  reserve(size: number): boolean {
    const { counters, budget } = this;
    const total = Number(Atomics.add(counters, RESERVED, BigInt(size))) + size;
    if (total > budget.retained) {
      Atomics.sub(counters, RESERVED, BigInt(size));
      return false;
    }
    if (total > Math.max(budget.retained / 4, MEGABYTE))
      Atomics.store(counters, HAS_BEEN_LARGE, 1n);
    this.reserved += size;
    return true;
  }

  /** Frees the buffers that nothing uses any more, if memory has been short. */
  tidy(): void {
    if (this.counters[HAS_BEEN_LARGE]) collectGarbage();
  }

  close(): void {
    this.file?.close();
    this.locals.clear();
    IF_COMPUTED: recallBuffers();
    this.tidy();
    Atomics.sub(this.counters, RESERVED, BigInt(this.reserved));
  }
}

/** `operator` is a name that is the same on every thread. */
export function localStateOf(operator: string, thread: ThreadContext): LocalState {
  return thread.local(operator, () => new LocalState(thread));
}

/** V8 frees a shared buffer only in a full collection, and such buffers never prompt one. */
function collectGarbage(): void {
  process.getBuiltinModule("node:v8").setFlagsFromString("--expose-gc");
  (process.getBuiltinModule("node:vm").runInNewContext("gc") as () => void)();
}
