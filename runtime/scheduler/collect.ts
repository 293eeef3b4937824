// What operators ask of all the threads.

import type { Executor, Pipeline } from "../core/pipeline.ts";
import { finishSink } from "./run-task.ts";
import type { WorkerPool } from "./task-scheduler.ts";
import type { PendingTask, WorkerHandle } from "./worker-handle.ts";

/** Runs a pipeline whose sinks keep their rows, and gives each thread's partial result. */
export async function collect<Partial>(
  pipeline: Pipeline<unknown, Partial>,
  executor: Executor,
): Promise<Partial[]> {
  // Such a pipeline yields no chunks, so asking for the first runs it to its end.
  await executor.stream(pipeline).next();
  return (await finishSinks(pipeline, executor)) as Partial[];
}

/** Frees a pipeline's sink on every thread that has one, and gives their partial results. */
export async function finishSinks(pipeline: Pipeline, executor: Executor): Promise<unknown[]> {
  const used = workersOf(executor).filter((worker) => worker.pipelines.has(pipeline.name));
  const replies = used.map((worker) => worker.request({ pipeline: pipeline.name }));
  const own = finishSink(pipeline, executor.thread);
  executor.count(executor.thread.takeMetrics());
  await awaitReplies(replies, executor);
  return [own, ...replies.map(({ partial }) => partial)];
}

/** Closes an operator's `LocalState` on every thread. */
export async function releaseOperator(operator: string, executor: Executor): Promise<void> {
  const used = workersOf(executor).filter((worker) => worker.pipelines.size > 0);
  const replies = used.map((worker) => worker.request({ forget: operator }));
  executor.thread.forget(operator);
  await awaitReplies(replies, executor);
}

export function workersOf(executor: Executor): readonly WorkerHandle[] {
  return isPool(executor) ? executor.workers : [];
}

function isPool(executor: Executor): executor is WorkerPool {
  return "workers" in executor;
}

async function awaitReplies(replies: readonly PendingTask[], executor: Executor): Promise<void> {
  if (!isPool(executor)) return;
  for (const reply of replies) {
    while (!reply.isDone) await executor.nextEvent();
    executor.settle(reply);
  }
}
