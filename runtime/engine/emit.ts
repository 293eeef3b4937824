import type { Batch } from "../batch.ts";
import { RowBuffer } from "../row-buffer.ts";
import { clamp, MEGABYTE } from "./budget.ts";
import { definePhase, type Chunk, type Consumer, type Feed, type Phase } from "./phase.ts";
import type { Sink } from "./phase.ts";
import type { Thread } from "./thread.ts";

const CHUNK_SIZE = 1 << 18;

/** A phase whose rows go to the coordinator as bytes, in order. */
export interface Emitter extends Phase<RowBuffer, void> {
  readonly limit: number;
}

/** With a limit it runs on one thread, so that no record after the last row is looked at. */
export function emit<Rows extends Batch>(
  feed: Feed<unknown, Rows>,
  write: Consumer<Rows, RowBuffer>,
  limit = Infinity,
): Emitter {
  const createSink = (thread: Thread): Outbox => new Outbox(thread, limit);
  return { ...definePhase(write.name, feed, write, createSink, limit < Infinity), limit };
}

/** One thread's output. It stops when too much waits, so a slow reader costs no memory. */
export class Outbox implements Sink<RowBuffer, void> {
  private readonly thread: Thread;
  private readonly limit: number;
  private readonly capacity: number;
  private readonly taken = new Int32Array(new SharedArrayBuffer(4));
  private readonly sent: { buffer: RowBuffer; size: number }[] = [];
  private readonly free: RowBuffer[] = [];
  private buffer = new RowBuffer();
  private reclaimed = 0;
  private waitingBytes = 0;
  private rowsSent: number;

  /** `rowsBefore` count towards the limit, but were written elsewhere. */
  constructor(thread: Thread, limit: number, rowsBefore = 0) {
    this.buffer.rows = this.rowsSent = rowsBefore;
    this.thread = thread;
    this.limit = limit;
    this.capacity = clamp(thread.budget.working / 2, MEGABYTE, 12 * MEGABYTE);
  }

  open(rows: Batch): RowBuffer {
    this.buffer.filler = rows;
    return this.buffer;
  }

  afterBatch(hasTaskEnded: boolean): Chunk | undefined {
    const { buffer } = this;
    const { tally } = this.thread;
    if (buffer.end < CHUNK_SIZE && !hasTaskEnded) return undefined;
    tally.rowsWritten += buffer.rows - this.rowsSent;
    tally.guarded += buffer.guarded;
    this.rowsSent = buffer.rows;
    buffer.guarded = 0;
    if (buffer.end === 0) return undefined;
    this.reclaim();
    this.buffer = this.free.pop() ?? new RowBuffer();
    this.buffer.rows = buffer.rows;
    this.sent.push({ buffer, size: buffer.end });
    this.waitingBytes += buffer.end;
    return { bytes: buffer.take(), taken: this.taken };
  }

  isFull(): boolean {
    this.reclaim();
    return this.waitingBytes >= this.capacity;
  }

  waitForRoom(): void {
    while (this.isFull()) Atomics.wait(this.taken, 0, this.reclaimed);
  }

  isDone(): boolean {
    return this.buffer.rows >= this.limit;
  }

  finish(): void {}

  private reclaim(): void {
    const count = (Atomics.load(this.taken, 0) - this.reclaimed) | 0;
    if (count === 0) return;
    for (const { buffer, size } of this.sent.splice(0, count)) {
      this.free.push(buffer);
      this.waitingBytes -= size;
    }
    this.reclaimed = (this.reclaimed + count) | 0;
  }
}
