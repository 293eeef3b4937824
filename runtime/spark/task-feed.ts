import type { Engine } from "../engine/engine.ts";
import { GroupTable } from "../engine/group-table.ts";
import { Group } from "../engine/group.ts";
import type { JoinTable } from "../engine/join-table.ts";
import { Join, PAIR_ORDER, type JoinTask } from "../engine/join.ts";
import { rangesOf } from "../engine/key-ranges.ts";
import { partitionsOf } from "../engine/partitions.ts";
import type { Assignment, Feed } from "../engine/phase.ts";
import type { SortedRun, SortSpec } from "../engine/runs.ts";
import { PIECE_SIZE, Scan } from "../engine/scan.ts";
import { Sort } from "../engine/sort.ts";
import { Sorter } from "../engine/sorter.ts";
import type { Lease, Piece } from "../input/source.ts";
import { RowBuffer } from "../row-buffer.ts";
import type { Frame } from "./frames.ts";
import type { TaskInput } from "./steps.ts";

/** The tags of a join's frames. */
export const LEFT = 0;
export const RIGHT = 1;
const MATCHED = 2;

/** An operator's rows in one partition. What its earlier phase would make comes as frames. */
export class TaskFeed implements Feed {
  /** Of a broadcast join. */
  table?: JoinTable;
  readonly batches: Feed["batches"];
  private readonly feed: Feed;
  private readonly input: TaskInput;
  private readonly frames: Iterable<Frame>;

  constructor(feed: Feed, input: TaskInput, frames: Iterable<Frame>) {
    this.feed = feed;
    this.input = input;
    this.frames = frames;
    this.batches = feed.batches.bind(feed);
  }

  async *tasks(engine: Engine): AsyncGenerator<Assignment<unknown>> {
    const { feed, frames } = this;
    if (feed instanceof Scan) yield* this.pieces(feed, engine);
    else if (feed instanceof Join) yield* this.joinTasks(feed, engine);
    else if (feed instanceof Sort) {
      const runs = sortFrames(frames, feed.spec, engine);
      for await (const task of rangesOf(runs, feed.spec, engine)) yield { task };
    } else if (feed instanceof Group) {
      const table = new GroupTable(engine.thread, feed.spec);
      for (const { bytes } of frames) table.merge(bytes);
      for (const task of partitionsOf(table.finish())) yield { task };
    } else yield* feed.tasks(engine, true);
  }

  private pieces(scan: Scan, engine: Engine): AsyncGenerator<Lease<Piece>> {
    const { file, shard } = this.input.records ?? {};
    if (file === undefined) return scan.tasks(engine, true);
    return scan.pieces(engine.thread.inputs[scan.side].files[file], engine, {
      size: PIECE_SIZE,
      shard,
    });
  }

  private async *joinTasks(join: Join, engine: Engine): AsyncGenerator<Assignment<JoinTask>> {
    const { broadcast } = this.input;
    if (!broadcast) {
      const runs = sortFrames(this.frames, PAIR_ORDER, engine);
      for await (const range of rangesOf(runs, PAIR_ORDER, engine)) {
        yield { task: { kind: "sorted", range } };
      }
      return;
    }
    const [entries, matched] = [new RowBuffer(), new RowBuffer()];
    for (const { tag, bytes } of this.frames) (tag === MATCHED ? matched : entries).append(bytes);
    const table = (this.table = await join.builder.build(entries.take(), engine));
    table.matched.set(matched.take());
    if (broadcast === "unmatched") return yield { task: { kind: "unmatched", table } };
    for await (const lease of this.pieces(join.scans[0], engine)) {
      yield { ...lease, task: { kind: "probe", table, piece: lease.task } };
    }
  }
}

function sortFrames(frames: Iterable<Frame>, spec: SortSpec, { thread }: Engine): SortedRun[] {
  const sorter = new Sorter(thread, spec);
  for (const { bytes } of frames) sorter.addAll(bytes);
  return sorter.finish();
}
