// A worker thread's loop.

import type { MessagePort } from "node:worker_threads";
import { ThreadContext } from "../core/thread.ts";
import { queueOf } from "./output-queue.ts";
import {
  toFailure,
  workerThreads,
  type Outcome,
  type Reply,
  type TaskRequest,
  type WorkerData,
} from "./protocol.ts";
import { finishSink, pipelinesByName, runTask } from "./run-task.ts";

/** If this thread is a worker of a job, starts to take requests and gives true. */
export function serveAsWorker(): boolean {
  // Loading worker_threads takes milliseconds, so the environment is asked first.
  if (!process.env.MQFLC_WORKER) return false;
  const data = workerThreads().workerData as WorkerData | null;
  if (!data?.mqflcWorker) return false;
  const { port } = data;
  const thread = new ThreadContext(data.mqflcWorker);
  port.on("message", (request: TaskRequest) => {
    let outcome: Omit<Outcome, "metrics">;
    try {
      outcome = { partial: handleRequest(request, thread, port) };
    } catch (error) {
      outcome = { failure: toFailure(error) };
    }
    port.postMessage({ ...outcome, metrics: thread.takeMetrics() } satisfies Reply);
  });
  port.postMessage("ready" satisfies Reply);
  return true;
}

function handleRequest(request: TaskRequest, thread: ThreadContext, port: MessagePort): unknown {
  IF_OPERATORS: if (request.forget) return thread.forget(request.forget);
  const pipeline = pipelinesByName.get(request.pipeline ?? "");
  if (!pipeline) throw new Error("the job's file has changed since the job started");
  if (!request.work) {
    IF_OPERATORS: return finishSink(pipeline, thread);
  }
  const output = queueOf(pipeline, thread);
  for (const bytes of runTask(pipeline, request.work.task, request.work.number, thread)) {
    if (bytes) port.postMessage(output.push(bytes) satisfies Reply);
    output.waitForRoom();
  }
}
