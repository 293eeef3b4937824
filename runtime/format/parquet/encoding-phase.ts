// Row groups are encoded while the statement still makes rows, so by an engine of their own.

import { Batch } from "../../batch.ts";
import { MEGABYTE } from "../../engine/budget.ts";
import { Outbox } from "../../engine/emit.ts";
import { Engine } from "../../engine/engine.ts";
import { definePhase, type Feed } from "../../engine/phase.ts";
import { chunksOf } from "../../engine/schedule.ts";
import type { Thread } from "../../engine/thread.ts";
import type { RowBuffer } from "../../row-buffer.ts";
import type { Chunks, Run } from "../../run.ts";
import { ChunkWriter } from "./column-chunk.ts";
import { ColumnGatherer, type Column } from "./columns.ts";
import { encodedIn, putEncoded, type EncodedColumn } from "./encoded.ts";
import { GroupCutter, type RowGroup } from "./row-groups.ts";
import type { ParquetColumn } from "./schema.ts";

/** A thread with its two groups takes up to 100 MB, and all may take a tenth of the budget. */
const MEMORY_FOR_A_HELPER = 1024 * MEGABYTE;

interface Task {
  readonly schema: readonly ParquetColumn[];
  readonly group: RowGroup;
}

/** The columns of each row group in turn. Each one's bytes last until the next is asked for. */
export async function* encodedColumns(
  chunks: Chunks,
  schema: readonly ParquetColumn[],
  run: Run,
): AsyncGenerator<EncodedColumn> {
  const mostThreads = 1 + Math.floor(run.settings.memory / MEMORY_FOR_A_HELPER);
  const engine = new Engine(run, { mostThreads });
  async function* tasks() {
    const cutter = new GroupCutter(2 * engine.thread.budget.threads - 1);
    for await (const { group, isLast, release } of cutter.cut(chunks)) {
      if (!isLast) engine.startHelpers();
      yield { task: { schema, group }, release };
    }
  }
  try {
    const phase = { ...ENCODING, feed: { ...COLUMNS, tasks } };
    for await (const chunk of chunksOf(phase, engine)) yield* encodedIn(chunk);
  } finally {
    await engine.close();
  }
}

/** A batch is one column, so that signals are heard between columns. */
class ColumnBatch extends Batch {
  override count = 1;
  readonly column: Column;

  constructor(column: Column) {
    super(column.levels);
    this.column = column;
  }
}

const COLUMNS: Feed<Task, ColumnBatch> = {
  async *tasks() {},
  *batches({ schema, group }, thread) {
    const gatherer = thread.local(ColumnGatherer, () => new ColumnGatherer());
    for (const column of gatherer.columnsOf(schema, group)) yield new ColumnBatch(column);
  },
};

function encodeColumn(batch: ColumnBatch, out: RowBuffer, thread: Thread): void {
  putEncoded(out, thread.local(ChunkWriter, () => new ChunkWriter()).write(batch.column));
  batch.row++;
}

const ENCODING = /* @__PURE__ */ definePhase(
  "parquet columns",
  COLUMNS,
  encodeColumn,
  (thread) => new Outbox(thread, Infinity),
);
