import type { Batch } from "../batch.ts";
import type { Lease } from "../input/source.ts";
import { RowBuffer } from "../row-buffer.ts";
import type { Engine } from "./engine.ts";
import { entryBatches, newStarts } from "./entry.ts";
import { GroupEntries, type GroupSpec } from "./group-entries.ts";
import { GroupTable } from "./group-table.ts";
import { byteCount, readPages, type Pages } from "./pages.ts";
import { partitionsOf, type Partitioned } from "./partitions.ts";
import { definePhase, type Consumer, type Feed, type Phase } from "./phase.ts";
import { RecentGroups } from "./recent-groups.ts";
import { partialsOf } from "./schedule.ts";
import type { Thread } from "./thread.ts";

/** Fewer bytes of partial groups are merged in one task. */
const SMALL_BYTES = 1 << 20;

/**
 * The groups that `addRows` makes of a feed's rows. They come in no order, but each has the sequence
 * of its first row.
 */
export class Group<Rows extends Batch = Batch> implements Feed<Pages[]> {
  readonly input: Phase<RecentGroups, Partitioned[]>;
  readonly spec: GroupSpec;

  constructor(feed: Feed<unknown, Rows>, addRows: Consumer<Rows, RecentGroups>, spec: GroupSpec) {
    this.input = definePhase(addRows.name, feed, (rows, recent, thread) => recent.take(rows, addRows, thread), (thread) => new RecentGroups(thread, spec));
    this.spec = spec;
  }

  async *tasks(engine: Engine): AsyncGenerator<Lease<Pages[]>> {
    const partials = (await partialsOf(this.input, engine)).flat();
    const bytes = partials.flat().reduce((sum, pages) => sum + byteCount(pages), 0);
    const isSmall = bytes < SMALL_BYTES && !engine.run.settings.threads;
    for (const task of isSmall ? [partials.flat()] : partitionsOf(partials)) yield { task };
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
      for (const chunk of readPages(part, buffer)) table.merge(new GroupEntries(chunk), chunk.length);
    }
    if (table.setAside.length === 0) return yield* entryBatches(table.held(), starts);
    for (const smaller of partitionsOf(table.finish())) {
      yield* this.batches(smaller, thread, level + 1);
    }
  }
}
