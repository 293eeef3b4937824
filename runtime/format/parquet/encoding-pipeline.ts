// Encodes row groups in parallel.

// Row groups are encoded while the statement still makes rows, so they have their own executor.

import { Batch } from "../../core/batch.ts";
import type { Chunks } from "../../core/job.ts";
import type { ExecutorClass, Source } from "../../core/pipeline.ts";
import type { RowBuffer } from "../../core/row-buffer.ts";
import type { Run } from "../../core/run.ts";
import type { ThreadContext } from "../../core/thread.ts";
import { MEGABYTE, memoryOf } from "../../memory/budget.ts";
import { OutputSink } from "../../scheduler/output-sink.ts";
import { definePipeline } from "../../scheduler/run-task.ts";
import { ChunkWriter } from "./column-chunk.ts";
import { ColumnGatherer, type Column } from "./columns.ts";
import { encodedIn, putEncoded, type EncodedColumn } from "./encoded.ts";
import { NestedGatherer } from "./nested-columns.ts";
import { RowGroupBuilder, type RowGroup } from "./row-groups.ts";
import type { ParquetColumn } from "./schema.ts";

/** A worker and its two row groups take up to 100 MB. Workers may take a tenth of the budget. */
const MEMORY_FOR_A_WORKER = 1024 * MEGABYTE;

interface Task {
  readonly schema: readonly ParquetColumn[];
  readonly group: RowGroup;
}

/** The columns of each row group in turn. Each one's bytes last until the next is asked for. */
export async function* encodedColumns(
  chunks: Chunks,
  schema: readonly ParquetColumn[],
  run: Run,
  Executor: ExecutorClass,
): AsyncGenerator<EncodedColumn> {
  const mostThreads = 1 + Math.floor(memoryOf(run.settings) / MEMORY_FOR_A_WORKER);
  const executor = new Executor(run, { mostThreads });
  async function* tasks() {
    const cutter = new RowGroupBuilder(2 * executor.thread.setup.threads - 1);
    for await (const { group, isLast, release } of cutter.cut(chunks)) {
      if (!isLast) executor.startWorkers?.();
      yield { task: { schema, group }, release };
    }
  }
  try {
    const pipeline = { ...ENCODING, source: { ...COLUMNS, tasks } };
    for await (const chunk of executor.stream(pipeline)) yield* encodedIn(chunk);
  } finally {
    await executor.close();
  }
}

/** A batch is one column, so that signals are handled between columns. */
class ColumnBatch extends Batch {
  override count = 1;
  readonly column: Column;

  constructor(column: Column) {
    super(column.levels);
    this.column = column;
  }
}

const COLUMNS: Source<Task, ColumnBatch> = {
  async *tasks() {},
  *batches({ schema, group }, thread) {
    IF_NESTED: if (schema.some(({ members }) => members)) {
      const nested = thread.local(NestedGatherer, () => new NestedGatherer());
      for (const column of nested.columnsOf(schema, group)) yield new ColumnBatch(column);
      return;
    }
    const gatherer = thread.local(ColumnGatherer, () => new ColumnGatherer());
    for (const column of gatherer.columnsOf(schema, group)) yield new ColumnBatch(column);
  },
};

function encodeColumn(batch: ColumnBatch, out: RowBuffer, thread: ThreadContext): void {
  putEncoded(out, thread.local(ChunkWriter, () => new ChunkWriter()).write(batch.column));
  batch.row++;
}

const ENCODING = /* @__PURE__ */ definePipeline(
  "parquet columns",
  COLUMNS,
  encodeColumn,
  (thread) => new OutputSink(thread, Infinity),
);
