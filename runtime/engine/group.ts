import type { Batch } from "../batch.ts";
import type { Lease } from "../input/source.ts";
import { RowBuffer } from "../row-buffer.ts";
import type { Engine } from "./engine.ts";
import { entryBatches, newStarts, viewFrom } from "./entry.ts";
import { GroupTable, PARTITIONS, type GroupSpec, type Partitioned } from "./group-table.ts";
import { pageCount, readPages, type Pages } from "./pages.ts";
import { definePhase, type Consumer, type Feed, type Phase } from "./phase.ts";
import { partialsOf } from "./schedule.ts";
import type { Thread } from "./thread.ts";

/**
 * The groups that `accumulate` makes from a feed. They come in no order, but each has the
 * sequence of its first row.
 */
export class Group<Rows extends Batch = Batch> implements Feed<Pages[]> {
  readonly input: Phase<GroupTable, Partitioned[]>;
  readonly spec: GroupSpec;

  constructor(feed: Feed<unknown, Rows>, accumulate: Consumer<Rows, GroupTable>, spec: GroupSpec) {
    this.input = definePhase(feed, accumulate, (thread) => this.createTable(thread));
    this.spec = spec;
  }

  async *tasks(engine: Engine): AsyncGenerator<Lease<Pages[]>> {
    const partials = (await partialsOf(this.input, engine)).flat();
    for (const task of partitionsOf(partials)) yield { task };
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
    // Aggregates alone give one row, even from no input.
    if (this.spec.keyLength === 0) table.open(1).find();
    return table;
  }
}

export function partitionsOf(partials: readonly Partitioned[]): Pages[][] {
  return Array.from({ length: PARTITIONS }, (_, partition) =>
    partials.map((partial) => partial[partition]).filter((pages) => pageCount(pages) > 0),
  ).filter((parts) => parts.length > 0);
}
