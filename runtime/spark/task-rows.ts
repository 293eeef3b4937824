import { Outbox, type Emitter } from "../engine/emit.ts";
import type { Engine } from "../engine/engine.ts";
import type { KeyFunctions } from "../engine/entry.ts";
import { Group } from "../engine/group.ts";
import { Join, PAIR_ORDER, pairsOfRuns } from "../engine/join.ts";
import { sortedChunks } from "../engine/key-ranges.ts";
import { readPages } from "../engine/pages.ts";
import type { Chunk, Phase } from "../engine/phase.ts";
import type { SortSpec } from "../engine/runs.ts";
import { chunksOf, partialsOf } from "../engine/schedule.ts";
import { Sort } from "../engine/sort.ts";
import { Sorter } from "../engine/sorter.ts";
import { RowBuffer } from "../row-buffer.ts";
import { feedsOf } from "./flow.ts";
import type { Frame } from "./frames.ts";
import type { TaskStep } from "./steps.ts";
import { LEFT, RIGHT, TaskFeed } from "./task-feed.ts";

/** What a task makes, and how its entries are keyed if they are to be shuffled. */
export interface TaskRows {
  readonly chunks: AsyncIterable<Uint8Array>;
  readonly feed?: TaskFeed;
  readonly order?: SortSpec;
  readonly key?: KeyFunctions;
}

export function taskRows(
  task: TaskStep,
  last: Emitter,
  frames: Iterable<Frame>,
  engine: Engine,
): TaskRows {
  const local = <P extends Phase>(phase: P) => ({
    ...phase,
    feed: new TaskFeed(phase.feed, task.input, frames),
  });
  for (const feed of feedsOf(last)) {
    if (feed instanceof Join) {
      if (!task.phase) return { chunks: pairs(feed, frames, engine), order: PAIR_ORDER };
      const side = [feed.left, feed.right].find(({ name }) => name === task.phase);
      if (side) return { chunks: chunksOf(local(side), engine), key: feed.spec };
    } else if (feed instanceof Group && feed.input.name === task.phase) {
      const phase = local(feed.input);
      return { chunks: partialGroups(phase, engine), feed: phase.feed, key: feed.spec };
    } else if (feed instanceof Sort && feed.input.name === task.phase) {
      const phase = local(feed.input);
      return { chunks: sortEntries(phase, feed.spec, engine), feed: phase.feed, order: feed.spec };
    }
  }
  const phase = local(last);
  const createSink = () => new Outbox(engine.thread, last.limit, task.rowsBefore);
  return { chunks: chunksOf({ ...phase, createSink }, engine), feed: phase.feed };
}

/** Groups are combined here, so a task sends each of its keys about once. */
async function* partialGroups(phase: Group["input"], engine: Engine): AsyncGenerator<Uint8Array> {
  const buffer = new RowBuffer();
  for (const { few, lists } of await partialsOf(phase, engine)) {
    for (const { groups } of few) yield groups;
    for (const pages of lists.flat()) yield* readPages(pages, buffer);
  }
}

/** Sorting before the shuffle pays only when it drops rows. */
async function* sortEntries(
  phase: Sort["input"],
  spec: SortSpec,
  engine: Engine,
): AsyncGenerator<Uint8Array> {
  if (spec.distinct || spec.limit !== undefined) {
    return yield* sortedChunks((await partialsOf(phase, engine)).flat(), spec, engine);
  }
  yield* chunksOf({ ...phase, createSink: (thread) => new Unsorted(thread, spec) }, engine);
}

/** Passes each batch's entries on as they are. On one thread, that is before the next batch. */
class Unsorted extends Sorter {
  private readonly taken = new Int32Array(1);

  override open(): this {
    return this;
  }

  afterBatch(): Chunk | undefined {
    return this.end > 0 ? { bytes: this.take(), taken: this.taken } : undefined;
  }
}

function pairs(join: Join, frames: Iterable<Frame>, engine: Engine): AsyncIterable<Uint8Array> {
  const sorters = [LEFT, RIGHT].map(() => new Sorter(engine.thread, join.spec));
  for (const { tag, bytes } of frames) sorters[tag].addAll(bytes);
  return pairsOfRuns(sorters[LEFT].finish(), sorters[RIGHT].finish(), join, engine);
}
