import type { MessagePort } from "node:worker_threads";
import type { Failure } from "./faults.ts";
import type { Chunk } from "./phase.ts";
import type { Tally } from "./tally.ts";
import type { ThreadSetup } from "./thread.ts";

export interface WorkerData {
  readonly mqflcWorker: ThreadSetup;
  readonly port: MessagePort;
}

/** A task to perform or, without one, the call for the worker's partial result. */
export interface Order {
  readonly phase: string;
  readonly work?: { readonly task: unknown; readonly number: number };
}

export interface Outcome {
  readonly tally: Tally;
  readonly partial?: unknown;
  readonly failure?: Failure;
}

/** A worker says that it is ready, and then answers each order in turn: chunks, then an outcome. */
export type Reply = "ready" | Chunk | Outcome;

export function workerThreads(): typeof import("node:worker_threads") {
  return process.getBuiltinModule("node:worker_threads");
}
