import type { Batch } from "../batch.ts";
import type { Lease } from "../input/source.ts";
import { RowBuffer } from "../row-buffer.ts";
import type { Engine } from "./engine.ts";
import { entryBatches, newStarts } from "./entry.ts";
import type { GroupSpec } from "./group-entries.ts";
import { GroupTable } from "./group-table.ts";
import { pagesOver, readPages, type Pages } from "./pages.ts";
import { partitionsOf } from "./partitions.ts";
import { definePhase, type Consumer, type Feed, type Phase } from "./phase.ts";
import { RecentGroups, type PartialGroups } from "./recent-groups.ts";
import { partialsOf } from "./schedule.ts";
import type { Thread } from "./thread.ts";

/**
 * The groups that `addRows` makes of a feed's rows. They come in no order, but each has the sequence
 * of its first row.
 */
export class Group<Rows extends Batch = Batch> implements Feed<Pages[]> {
  readonly input: Phase<RecentGroups, PartialGroups>;
  readonly spec: GroupSpec;

  constructor(feed: Feed<unknown, Rows>, addRows: Consumer<Rows, RecentGroups>, spec: GroupSpec) {
    this.input = definePhase(
      addRows.name,
      feed,
      (rows, recent, thread) => recent.take(rows, addRows, thread),
      (thread) => new RecentGroups(thread, spec),
    );
    this.spec = spec;
  }

  async *tasks(engine: Engine): AsyncGenerator<Lease<Pages[]>> {
    const partials = await partialsOf(this.input, engine);
    // Merged in the order of their tasks, a few groups are left in order of first appearance.
    const few = partials
      .flatMap((partial) => partial.few)
      .sort((a, b) => a.task - b.task)
      .map(({ groups }) => groups);
    const lists = partials.flatMap((partial) => partial.lists);
    if (lists.length === 0) return yield { task: few.map(pagesOver) };
    const table = new GroupTable(engine.thread, this.spec);
    for (const chunk of few) table.merge(chunk);
    for (const task of partitionsOf([...lists, ...table.finish()])) yield { task };
  }

  *batches(parts: Pages[], thread: Thread, level = 1): Generator<Batch> {
    const { table, buffer, starts } = thread.local(this, () => ({
      table: new GroupTable(thread, this.spec),
      buffer: new RowBuffer(),
      starts: newStarts(),
    }));
    table.clear();
    table.level = level;
    for (const part of parts) {
      for (const chunk of readPages(part, buffer)) table.merge(chunk);
    }
    if (table.setAside.length === 0) return yield* entryBatches(table.held(), starts);
    for (const smaller of partitionsOf(table.finish())) {
      yield* this.batches(smaller, thread, level + 1);
    }
  }
}
