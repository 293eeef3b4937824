// A table that is computed once and read more than once.

import type { Batch } from "../core/batch.ts";
import type { Consumer, Executor, OutputPipeline, Source } from "../core/pipeline.ts";
import type { Lease } from "../core/reader.ts";
import { RowBuffer } from "../core/row-buffer.ts";
import type { ThreadContext } from "../core/thread.ts";
import { entryBatches, newStarts } from "../memory/entry.ts";
import { type LocalState, localStateOf } from "../memory/local-state.ts";
import { type Pages, readPages, retainedPage } from "../memory/pages.ts";
import { finishSinks, releaseOperator } from "../scheduler/collect.ts";
import { outputPipeline } from "../scheduler/output-sink.ts";

/** Keeps a source's entries: in memory while the budget lasts, and then in a spill file. */
export class SharedTable<Rows extends Batch = Batch> {
  readonly input: OutputPipeline;
  readonly readers: Reread[] = [];

  constructor(source: Source<unknown, Rows>, write: Consumer<Rows, RowBuffer>) {
    this.input = outputPipeline(source, write);
  }

  stateOn(thread: ThreadContext): LocalState {
    return localStateOf(this.input.name, thread);
  }

  /** The first reader to ask has them computed. */
  pages(executor: Executor): Promise<Pages[]> {
    const state = this.stateOn(executor.thread);
    return state.local(this, async () => {
      const pages: Pages[] = [];
      for await (const chunk of executor.stream(this.input)) pages.push(retainedPage(chunk, state));
      await finishSinks(this.input, executor);
      return pages;
    });
  }

  /** Frees the rows when the last reader is done. */
  async closeFor(reader: Reread, executor: Executor): Promise<void> {
    const done = executor.thread.local(this, () => new Set<Reread>());
    if (done.has(reader) || done.add(reader).size < this.readers.length) return;
    await releaseOperator(this.input.name, executor);
  }
}

/** One reading of a shared table. */
export class Reread implements Source<Pages> {
  readonly table: SharedTable;

  constructor(table: SharedTable<never>) {
    this.table = table as SharedTable;
    table.readers.push(this);
  }

  async *tasks(executor: Executor): AsyncGenerator<Lease<Pages>> {
    for (const task of await this.table.pages(executor)) yield { task };
  }

  *batches(pages: Pages, thread: ThreadContext): Generator<Batch> {
    const state = this.table.stateOn(thread);
    const { buffer, starts } = state.local(this, () => ({
      buffer: new RowBuffer(),
      starts: newStarts(),
    }));
    for (const chunk of readPages(pages, buffer)) yield* entryBatches(chunk, starts);
  }

  close(executor: Executor): Promise<void> {
    return this.table.closeFor(this, executor);
  }
}
