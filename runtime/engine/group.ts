import type { Batch } from "../batch.ts";
import type { Lease } from "../input/source.ts";
import { RowBuffer } from "../row-buffer.ts";
import type { Engine } from "./engine.ts";
import { entryBatches, newStarts, viewFrom } from "./entry.ts";
import { GroupTable, type GroupSpec } from "./group-table.ts";
import { byteCount, readPages, type Pages } from "./pages.ts";
import { partitionsOf, type Partitioned } from "./partitions.ts";
import { definePhase, type Consumer, type Feed, type Phase } from "./phase.ts";
import { partialsOf } from "./schedule.ts";
import type { Thread } from "./thread.ts";

/** Fewer bytes of partial groups are merged in one task. */
const SMALL_BYTES = 1 << 20;

/**
 * The groups of the entries that `keyRows` makes from a feed. They come in no order, but each has the
 * sequence of its first row.
 */
export class Group<Rows extends Batch = Batch> implements Feed<Pages[]> {
  readonly input: Phase<RowBuffer, Partitioned[]>;
  readonly spec: GroupSpec;

  constructor(feed: Feed<unknown, Rows>, keyRows: Consumer<Rows, RowBuffer>, spec: GroupSpec) {
    this.input = definePhase(feed, keyRows, (thread) => this.createTable(thread));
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
      for (const chunk of readPages(part, buffer)) table.merge(viewFrom(chunk), chunk.length);
    }
    if (table.setAside.length === 0) return yield* entryBatches(table.groups(), starts);
    for (const smaller of partitionsOf(table.finish())) {
      yield* this.batches(smaller, thread, level + 1);
    }
  }

  private createTable(thread: Thread): GroupTable {
    const table = new GroupTable(thread, this.spec);
    if (this.spec.keyLength === 0) table.addEmptyGroup();
    return table;
  }
}
