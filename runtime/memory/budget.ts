// The memory budget.

import { os } from "../core/node.ts";
import type { Settings } from "../core/run.ts";
import type { ThreadContext } from "../core/thread.ts";
import { addressSpaceLeft } from "./ulimits.ts";

export const MEGABYTE = 1_048_576;
/** What a job needs beside its budget, for Node itself and for buffers. */
const OVERHEAD = 150 * MEGABYTE;

/** How `--memory` is divided. The rest is for the threads themselves, and for garbage. */
export interface Budget {
  /** The bytes for each thread's hash table or sort buffer. */
  readonly working: number;
  /**
   * The bytes, over all threads, for results that wait for a later pipeline. The rest is spilled.
   */
  readonly retained: number;
}

export function budgetOf({ settings, setup }: ThreadContext): Budget {
  const memory = memoryOf(settings);
  return { working: Math.floor(memory / 5 / setup.threads), retained: 0.4 * memory };
}

let memoryLimit: number | undefined;

/** The budget in bytes. The default depends on the machine, the container and `ulimit`. */
export function memoryOf({ memory }: Settings): number {
  if (memory !== undefined) return memory;
  memoryLimit ??= Math.min(
    os.totalmem(),
    process.constrainedMemory() || Infinity,
    addressSpaceLeft(),
  );
  return defaultMemory(memoryLimit);
}

export function defaultMemory(limit: number): number {
  return clamp(limit / 4, 8 * MEGABYTE, limit - OVERHEAD);
}

export function clamp(value: number, least: number, most: number): number {
  return Math.floor(Math.max(least, Math.min(most, value)));
}
