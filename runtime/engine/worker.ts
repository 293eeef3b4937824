import type { MessagePort } from "node:worker_threads";
import { toFailure } from "./faults.ts";
import { finishSink, perform, phasesByName, sinkOf } from "./phase.ts";
import { workerThreads, type Order, type Reply, type WorkerData } from "./protocol.ts";
import { Thread } from "./thread.ts";

/** If this thread is one of the engine's workers, starts to take orders and gives true. */
export function serveAsWorker(): boolean {
  // Loading worker_threads takes milliseconds, so the environment tells first.
  if (!process.env.MQFLC_WORKER) return false;
  const data = workerThreads().workerData as WorkerData | null;
  if (!data?.mqflcWorker) return false;
  const thread = new Thread(data.mqflcWorker);
  data.port.on("message", (order: Order) => obey(order, thread, data.port));
  data.port.postMessage("ready" satisfies Reply);
  return true;
}

function obey({ phase: name, work }: Order, thread: Thread, port: MessagePort): void {
  const reply = (message: Reply): void => port.postMessage(message);
  try {
    const phase = phasesByName.get(name);
    if (!phase) throw new Error("the job's file has changed since the job started");
    if (!work) return reply({ partial: finishSink(phase, thread), tally: thread.takeTally() });
    const sink = sinkOf(phase, thread);
    for (const chunk of perform(phase, work.task, work.number, thread)) {
      if (chunk) reply(chunk);
      sink.waitForRoom?.();
    }
    reply({ tally: thread.takeTally() });
  } catch (error) {
    reply({ failure: toFailure(error), tally: thread.takeTally() });
  }
}
