// The main thread's handle on a worker.

import type { MessagePort, Worker } from "node:worker_threads";
import { JobError } from "../core/errors.ts";
import type { Metrics } from "../core/metrics.ts";
import type { ThreadSetup } from "../core/thread.ts";
import { releaseChunk, type Chunk } from "./output-queue.ts";
import {
  fromFailure,
  workerThreads,
  type Reply,
  type TaskRequest,
  type WorkerData,
} from "./protocol.ts";

/** What a worker has sent for one request so far. */
export interface PendingTask {
  readonly chunks: Chunk[];
  isDone: boolean;
  /** Whether its pipeline has ended without it, so that its chunks must not block the worker. */
  isAbandoned?: boolean;
  error?: unknown;
  metrics?: Metrics;
  partial?: unknown;
}

export function newPendingTask(): PendingTask {
  return { chunks: [], isDone: false };
}

/** A worker thread, as the main thread sees it. */
export class WorkerHandle {
  isReady = false;
  /** The requests that it has not finished, oldest first. */
  readonly pending: PendingTask[] = [];
  /** The names of the pipelines whose tasks it has been given. */
  readonly pipelines = new Set<string>();
  /** Why it stopped, if it did so by itself. */
  failure?: JobError;
  private readonly thread: Worker;
  private readonly port: MessagePort;

  constructor(jobFile: string | URL, setup: ThreadSetup, wake: () => void) {
    const { Worker, MessageChannel } = workerThreads();
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    this.thread = new Worker(jobFile, {
      workerData: { mqflcWorker: setup, port: port2 } satisfies WorkerData,
      transferList: [port2],
      env: { MQFLC_WORKER: "1" },
      // The host program's flags, such as --input-type, are not for the job's file.
      execArgv: [],
      // A worker prints nothing, and joining its streams to the process's takes milliseconds.
      stdout: true,
      stderr: true,
      resourceLimits: { maxYoungGenerationSizeMb: 6, codeRangeSizeMb: 64 },
    });
    const die = (cause: string): void => {
      this.failure ??= new JobError(`a worker thread stopped: ${cause}`, [
        "if memory is short, try a lower --memory, or --threads 1",
      ]);
      wake();
    };
    this.thread.on("error", (error) => die(error.message));
    this.thread.on("exit", (status) => die(`it exited with status ${status}`));
    port1.on("message", (reply: Reply) => {
      this.accept(reply);
      wake();
    });
    port1.unref();
    this.thread.unref();
  }

  /** A worker keeps the process alive only while awaited, since a library's rows may go unread. */
  setAwaited(isAwaited: boolean): void {
    if (isAwaited) this.thread.ref();
    else this.thread.unref();
  }

  request(request: TaskRequest): PendingTask {
    const pending = newPendingTask();
    this.pending.push(pending);
    this.port.postMessage(request);
    return pending;
  }

  /** Takes the replies that have come, without waiting for the event loop. */
  poll(): void {
    const { receiveMessageOnPort } = workerThreads();
    for (let got; (got = receiveMessageOnPort(this.port));) this.accept(got.message as Reply);
  }

  async stop(): Promise<void> {
    this.port.close();
    await this.thread.terminate();
  }

  private accept(reply: Reply): void {
    const [pending] = this.pending;
    if (reply === "ready") this.isReady = true;
    else if ("bytes" in reply && pending.isAbandoned) releaseChunk(reply);
    else if ("bytes" in reply) pending.chunks.push(reply);
    else {
      const { metrics, partial, failure } = reply;
      Object.assign(pending, {
        isDone: true,
        metrics,
        partial,
        error: failure && fromFailure(failure),
      });
      this.pending.shift();
    }
  }
}
