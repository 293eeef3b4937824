import type { Batch } from "../batch.ts";
import type { Lease } from "../input/source.ts";
import type { Engine } from "./engine.ts";
import { SKIP_RECORD } from "./faults.ts";
import type { Thread } from "./thread.ts";

// A function that is called often is optimised once. One that stays in a long loop is optimised
// twice, the first time less well. So generated code gets its first rows a few at a time.
const WARMING_ROWS = 1 << 17;
const WARMING_SLICE = 128;

/** Rows in a definite order, cut into tasks that any thread can take. */
export interface Feed<Task = unknown, Rows extends Batch = Batch> {
  /** Whether its tasks must run one after another, on the coordinating thread. */
  readonly sequential?: boolean;
  /** On the coordinating thread. It first runs any phases whose results it needs. */
  tasks(engine: Engine, isSequential: boolean): AsyncIterable<Assignment<Task>>;
  /** On any thread. Each batch lasts until the next is asked for. */
  batches(task: Task, thread: Thread): Iterable<Rows>;
}

export interface Assignment<Task> extends Lease<Task> {
  /** Whether it may start only when all the tasks before it have ended. */
  readonly followsAll?: boolean;
}

/** Generated code: one loop over a batch, from `rows.row` on. */
export type Consumer<Rows, Into> = (rows: Rows, into: Into, thread: Thread) => void;

/** Where one thread's rows go. */
export interface Sink<Into = unknown, Partial = unknown> {
  beginTask?(number: number): void;
  /** What generated code is given for a batch. It may end the loop early, by lowering its count. */
  open(rows: Batch): Into;
  /** It may give bytes for the coordinator, if there are enough of them or the task has ended. */
  afterBatch?(hasTaskEnded: boolean): Chunk | undefined;
  /** Whether the coordinator must take a chunk before there can be more. */
  isFull?(): boolean;
  waitForRoom?(): void;
  /** Whether it wants no more rows. */
  isDone?(): boolean;
  /** This thread's part of the result. It is posted to the coordinator. */
  finish(): Partial;
}

export interface Chunk {
  readonly bytes: Uint8Array;
  /** The coordinator adds one to this when it is done with the bytes. */
  readonly taken: Int32Array;
}

/** One pass over a feed: tasks in, a partial result for each thread out. */
export interface Phase<Into = unknown, Partial = unknown> {
  /** The same on every thread. */
  readonly name: string;
  readonly feed: Feed;
  readonly sequential: boolean;
  consume(rows: Batch, into: Into, thread: Thread): void;
  createSink(thread: Thread): Sink<Into, Partial>;
}

/** A worker loads the job, and then finds its phases here. */
export const phasesByName = /* @__PURE__ */ new Map<string, Phase>();

export function definePhase<Rows extends Batch, Into, Partial>(
  name: string,
  feed: Feed<unknown, Rows>,
  consume: Consumer<Rows, Into>,
  createSink: (thread: Thread) => Sink<Into, Partial>,
  sequential = false,
): Phase<Into, Partial> {
  const phase = { name, feed, consume, createSink, sequential: sequential || !!feed.sequential };
  phasesByName.set(name, phase);
  return phase;
}

export function sinkOf<Into, Partial>(
  phase: Phase<Into, Partial>,
  thread: Thread,
): Sink<Into, Partial> {
  return thread.local(phase, () => phase.createSink(thread));
}

/** Gives this thread's partial result, and frees its sink. */
export function finishSink<Partial>(phase: Phase<unknown, Partial>, thread: Thread): Partial {
  const partial = sinkOf(phase, thread).finish();
  thread.forget(phase);
  return partial;
}

/** Runs one task, pausing after each batch. The rows before a fault are still given. */
export function* perform(
  phase: Phase,
  task: unknown,
  number: number,
  thread: Thread,
): Generator<Chunk | undefined, void> {
  const sink = sinkOf(phase, thread);
  sink.beginTask?.(number);
  try {
    for (const rows of phase.feed.batches(task, thread)) {
      for (rows.row = 0; rows.row < rows.count && !rows.isLast;) {
        consumeBatch(phase, rows, sink.open(rows), thread);
        if (sink.isDone?.()) return;
        yield sink.afterBatch?.(false);
      }
    }
  } finally {
    yield sink.afterBatch?.(true);
  }
}

/** Runs generated code over a batch, from `rows.row` on. */
export function consumeBatch<Into>(
  phase: Phase<Into>,
  rows: Batch,
  into: Into,
  thread: Thread,
): void {
  const { count } = rows;
  const warmth = thread.local(phase.consume, () => ({ rows: 0 }));
  const slice = warmth.rows < WARMING_ROWS ? WARMING_SLICE : count;
  warmth.rows += count;
  let end = rows.row;
  try {
    do {
      rows.count = end = Math.min(count, end + slice);
      consumeSkipping(phase, rows, into, thread);
    } while (rows.row === end && end < count);
  } finally {
    rows.count = count;
  }
}

function consumeSkipping<Into>(phase: Phase<Into>, rows: Batch, into: Into, thread: Thread): void {
  for (; ; rows.row++) {
    try {
      return phase.consume(rows, into, thread);
    } catch (error) {
      // Generated code decodes a row before it writes any of it, so there is nothing to undo.
      if (error !== SKIP_RECORD) throw error;
    }
  }
}
