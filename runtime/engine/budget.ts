import type { Settings } from "../run.ts";
import { os } from "../node.ts";
import { addressSpaceLeft, descriptorsLeft } from "./ulimits.ts";

export const MEGABYTE = 1_048_576;

/** Beyond this, the coordinator or the disk is the limit. `--threads` can ask for more. */
const MOST_DEFAULT_THREADS = 16;
/** A thread's heap and output buffers. The first two come out of the allowance for Node itself. */
const THREAD_COST = 32 * MEGABYTE;
const FREE_THREADS = 2;
/** What a worker reserves: its code range, its stack, its heap, and an arena of the allocator. */
const WORKER_ADDRESS_SPACE = 256 * MEGABYTE;
/** For its event loop, the job's file and its spill file, and as many again while it starts. */
const WORKER_DESCRIPTORS = 12;

/** How `--memory` is divided. The rest is for the threads themselves, and for garbage. */
export interface Budget {
  readonly threads: number;
  /** For each thread's table or sort buffer. */
  readonly working: number;
  /** For results that wait for a later phase, over all threads. What does not fit is spilled. */
  readonly kept: number;
}

export function budgetOf({ threads, memory }: Settings, mostThreads = Infinity): Budget {
  const wanted = threads ?? Math.min(os.availableParallelism(), MOST_DEFAULT_THREADS);
  const count = Math.min(wanted, mostThreads, FREE_THREADS + Math.floor(memory / 4 / THREAD_COST));
  return { threads: count, working: Math.floor(memory / 5 / count), kept: 0.4 * memory };
}

/** How many more workers can start. V8 ends the whole process if one finds no room. */
export function roomForWorkers({ memory }: Settings): number {
  // The threads that are running need about as much as one more, beside the budget.
  const byMemory = (addressSpaceLeft() - memory) / WORKER_ADDRESS_SPACE;
  return Math.floor(Math.min(byMemory, descriptorsLeft() / WORKER_DESCRIPTORS)) - 1;
}

export function clamp(value: number, least: number, most: number): number {
  return Math.floor(Math.max(least, Math.min(most, value)));
}
