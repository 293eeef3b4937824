// Queues a thread's output.

import type { Pipeline, Sink } from "../core/pipeline.ts";
import { RowBuffer } from "../core/row-buffer.ts";
import type { ThreadContext } from "../core/thread.ts";
import { budgetOf, clamp, MEGABYTE } from "../memory/budget.ts";
import { sinkOf } from "./run-task.ts";

/** Output on its way to the main thread. */
export interface Chunk {
  readonly bytes: Uint8Array;
  /** The main thread adds one to this when it is done with the bytes. */
  readonly taken: Int32Array;
}

/** Lets the thread that made a chunk use its buffer again. */
export function releaseChunk({ taken }: Chunk): void {
  Atomics.add(taken, 0, 1);
  Atomics.notify(taken, 0);
}

/** One thread's chunks that wait to be written. It is bounded, so a slow reader costs no memory. */
export class OutputQueue {
  private readonly sink: Sink;
  private readonly capacity: number;
  private readonly taken = new Int32Array(new SharedArrayBuffer(4));
  private readonly sent: { buffer: RowBuffer; size: number }[] = [];
  private readonly free: RowBuffer[] = [];
  private reclaimed = 0;
  private waitingBytes = 0;

  constructor(sink: Sink, thread: ThreadContext) {
    this.sink = sink;
    this.capacity = clamp(budgetOf(thread).working / 2, MEGABYTE, 12 * MEGABYTE);
  }

  /** Takes what the sink has flushed, and gives the sink another buffer. */
  push(bytes: Uint8Array): Chunk {
    const buffer = this.sink.buffer as RowBuffer;
    this.reclaim();
    this.sink.buffer = this.free.pop() ?? new RowBuffer();
    this.sink.buffer.rows = buffer.rows;
    this.sent.push({ buffer, size: bytes.length });
    this.waitingBytes += bytes.length;
    return { bytes, taken: this.taken };
  }

  isFull(): boolean {
    this.reclaim();
    return this.waitingBytes >= this.capacity;
  }

  waitForRoom(): void {
    while (this.isFull()) Atomics.wait(this.taken, 0, this.reclaimed);
  }

  private reclaim(): void {
    const count = (Atomics.load(this.taken, 0) - this.reclaimed) | 0;
    for (const { buffer, size } of this.sent.splice(0, count)) {
      this.free.push(buffer);
      this.waitingBytes -= size;
    }
    this.reclaimed = (this.reclaimed + count) | 0;
  }
}

const queues = /* @__PURE__ */ new WeakMap<Sink, OutputQueue>();

export function queueOf(pipeline: Pipeline, thread: ThreadContext): OutputQueue {
  const sink = sinkOf(pipeline, thread);
  if (!queues.has(sink)) queues.set(sink, new OutputQueue(sink, thread));
  return queues.get(sink) as OutputQueue;
}
