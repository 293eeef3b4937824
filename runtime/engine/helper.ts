import type { MessagePort, Worker } from "node:worker_threads";
import { JobError } from "../job-error.ts";
import { fromFailure } from "./faults.ts";
import type { Chunk } from "./phase.ts";
import { workerThreads, type Order, type Reply, type WorkerData } from "./protocol.ts";
import type { Tally } from "./tally.ts";
import type { ThreadSetup } from "./thread.ts";

/** What has come of one order so far. */
export interface Ticket {
  readonly chunks: Chunk[];
  isDone: boolean;
  /** Its phase has ended without it, so its chunks must not hold the helper up. */
  isAbandoned?: boolean;
  error?: unknown;
  tally?: Tally;
  partial?: unknown;
}

export function newTicket(): Ticket {
  return { chunks: [], isDone: false };
}

/** Lets the thread that made a chunk use its buffer again. */
export function release({ taken }: Chunk): void {
  Atomics.add(taken, 0, 1);
  Atomics.notify(taken, 0);
}

/** A worker thread, as the coordinator sees it. */
export class Helper {
  isReady = false;
  /** The orders that it has not finished, oldest first. */
  readonly tickets: Ticket[] = [];
  /** Why it stopped, if it did so by itself. */
  death?: JobError;
  private readonly worker: Worker;
  private readonly port: MessagePort;

  constructor(jobFile: string | URL, setup: ThreadSetup, wake: () => void) {
    const { Worker, MessageChannel } = workerThreads();
    const { port1, port2 } = new MessageChannel();
    this.port = port1;
    this.worker = new Worker(jobFile, {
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
      this.death ??= new JobError(`a worker thread stopped: ${cause}`, [
        "if memory is short, try a lower --memory, or --threads 1",
      ]);
      wake();
    };
    this.worker.on("error", (error) => die(error.message));
    this.worker.on("exit", (status) => die(`it exited with status ${status}`));
    port1.on("message", (reply: Reply) => {
      this.accept(reply);
      wake();
    });
    port1.unref();
    this.worker.unref();
  }

  /** It keeps the process alive only while it is waited for, since a library's rows may be left unread. */
  setAwaited(isAwaited: boolean): void {
    if (isAwaited) this.worker.ref();
    else this.worker.unref();
  }

  order(order: Order): Ticket {
    const ticket = newTicket();
    this.tickets.push(ticket);
    this.port.postMessage(order);
    return ticket;
  }

  /** Takes the replies that have come, without waiting for the event loop. */
  poll(): void {
    const { receiveMessageOnPort } = workerThreads();
    for (let got; (got = receiveMessageOnPort(this.port));) this.accept(got.message as Reply);
  }

  async stop(): Promise<void> {
    this.port.close();
    await this.worker.terminate();
  }

  private accept(reply: Reply): void {
    const [ticket] = this.tickets;
    if (reply === "ready") this.isReady = true;
    else if ("bytes" in reply && ticket.isAbandoned) release(reply);
    else if ("bytes" in reply) ticket.chunks.push(reply);
    else {
      const { tally, partial, failure } = reply;
      Object.assign(ticket, {
        isDone: true,
        tally,
        partial,
        error: failure && fromFailure(failure),
      });
      this.tickets.shift();
    }
  }
}
