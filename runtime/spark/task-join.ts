// A Spark task's part in a hash join.

import type { Executor, Source } from "../core/pipeline.ts";
import { RowBuffer } from "../core/row-buffer.ts";
import { KEY_AT, sizeOf, viewFrom } from "../memory/entry.ts";
import { INDEX_BYTES, type JoinTable } from "../operators/join/build.ts";
import type { HashJoin } from "../operators/join/hash-join.ts";
import { Sequence } from "../operators/sequence.ts";
import { Sorter } from "../operators/sort/sorter.ts";
import type { Frames } from "./frames.ts";
import { picks } from "./plan.ts";
import type { Share } from "./steps.ts";
import { pickedPairs } from "./task-picking.ts";

/** The tags of a join's frames. */
export const LEFT = 0;
const RIGHT = 1;
const MATCHED = 2;
const TABLE_END = 3;

/** Numbers a side's entries, so that they sort in input order among those of all partitions. */
export async function* numbered(
  chunks: AsyncIterable<Uint8Array>,
  keyLength: number,
  partition: number,
): AsyncGenerator<Uint8Array> {
  const sequence = new Sequence();
  sequence.beginTask(partition);
  for await (const chunk of chunks) {
    const view = viewFrom(chunk);
    for (let at = 0; at < chunk.length; at += sizeOf(view, at))
      sequence.write(view, at + KEY_AT + keyLength);
    yield chunk;
  }
}

/** Builds the table of a broadcast side. The frames after its own are left for the join's input. */
export async function broadcastTable(
  join: HashJoin,
  frames: Frames,
  executor: Executor,
): Promise<JoinTable> {
  const [entries, matched] = [new RowBuffer(), new RowBuffer()];
  for (let frame; (frame = frames.next().value) && frame.tag !== TABLE_END;) {
    (frame.tag === MATCHED ? matched : entries).append(frame.bytes);
  }
  const { rightSize } = join.spec;
  join.stateOn(executor.thread).reserve((entries.end / rightSize) * (rightSize + INDEX_BYTES));
  const table = await join.builder.build(entries.take(), executor);
  table.matched.set(matched.take());
  return table;
}

/** Probes with all of a partition, and tells for each broadcast entry whether it was matched. */
export async function* matchedFlags(
  probes: Source & { readonly table?: JoinTable },
  executor: Executor,
): AsyncGenerator<Uint8Array> {
  for await (const { task, release } of probes.tasks(executor, true)) {
    const batches = probes.batches(task, executor.thread)[Symbol.iterator]();
    while (!batches.next().done) await executor.pause();
    release?.();
  }
  if (probes.table) yield probes.table.matched;
}

export function pairsOf(
  join: HashJoin,
  { isLeftCut, until }: Share,
  frames: Frames,
  executor: Executor,
): AsyncIterable<Uint8Array> {
  const sorters = [LEFT, RIGHT].map(() => new Sorter(join.stateOn(executor.thread), join.spec));
  for (const { tag, bytes } of frames) sorters[tag].addAll(bytes);
  const spec = { ...join.spec, keepsRight: join.spec.keepsRight && !isLeftCut };
  const sides = sorters.map((sorter) => sorter.finish());
  if (picks(join)) return pickedPairs(join, sides, spec, until, executor);
  return join.mergeRuns(sides[LEFT], sides[RIGHT], executor, spec);
}
