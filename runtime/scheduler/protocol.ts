// Messages between the main thread and workers.

import type { MessagePort } from "node:worker_threads";
import { JobError } from "../core/errors.ts";
import type { InvalidValue, Metrics } from "../core/metrics.ts";
import type { ThreadSetup } from "../core/thread.ts";
import { InvalidValueError } from "./invalid-values.ts";
import type { Chunk } from "./output-queue.ts";

export interface WorkerData {
  readonly mqflcWorker: ThreadSetup;
  readonly port: MessagePort;
}

export interface TaskRequest {
  readonly pipeline?: string;
  /** A task to run. Without one, the worker gives its partial result for the pipeline. */
  readonly work?: { readonly task: unknown; readonly number: number };
  /** If this is set, the request is only to drop the local value with this key. */
  readonly forget?: string;
}

export interface Outcome {
  readonly metrics: Metrics;
  readonly partial?: unknown;
  readonly failure?: Failure;
}

/** A worker says that it is ready, and then answers each request in turn: chunks, then an outcome. */
export type Reply = "ready" | Chunk | Outcome;

/** An error as plain data, which can cross to another thread. */
export type Failure =
  | { readonly invalid: InvalidValue }
  | { readonly message: string; readonly hints?: readonly string[] };

export function toFailure(error: unknown): Failure {
  if (error instanceof InvalidValueError) return { invalid: error.value };
  if (error instanceof JobError) return { message: error.message, hints: error.hints };
  return { message: `a worker failed: ${String(error)}` };
}

export function fromFailure(failure: Failure): Error {
  if ("invalid" in failure) return new InvalidValueError(failure.invalid);
  return new JobError(failure.message, failure.hints);
}

export function workerThreads(): typeof import("node:worker_threads") {
  return process.getBuiltinModule("node:worker_threads");
}
