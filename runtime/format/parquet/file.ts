// Writes a Parquet file.

import type { Chunks, Format } from "../../core/job.ts";
import type { ExecutorClass } from "../../core/pipeline.ts";
import type { Run } from "../../core/run.ts";
import { MEGABYTE, memoryOf } from "../../memory/budget.ts";
import { encodedColumns } from "./encoding-pipeline.ts";
import { Footer } from "./footer.ts";
import { leavesOf, type ColumnMetadata, type ParquetColumn } from "./schema.ts";

/** These bytes start and end the file. */
const MAGIC = "PAR1";
/** With a smaller budget than this, the row group needs the memory of a second thread. */
const MEMORY_FOR_THREADS = 128 * MEGABYTE;

/** Makes a Parquet file of rows of cells. */
export function parquetFormat(columns: readonly ParquetColumn[], run: Run): Format {
  const mostThreads = memoryOf(run.settings) < MEMORY_FOR_THREADS ? 1 : undefined;
  return { mostThreads, recode: (chunks, Executor) => parquetFile(chunks, columns, run, Executor) };
}

async function* parquetFile(
  chunks: Chunks,
  columns: readonly ParquetColumn[],
  run: Run,
  Executor: ExecutorClass,
): AsyncGenerator<Uint8Array> {
  const footer = new Footer(columns);
  const group: ColumnMetadata[] = [];
  const encoded = encodedColumns(chunks, columns, run, Executor);
  IF_NESTED: columns = leavesOf(columns);
  const pseudoDates = columns.map(() => 0);
  // The magic number waits for the first rows, so a job that cannot start prints nothing.
  let position = MAGIC.length;
  for await (const column of encoded) {
    if (position === MAGIC.length) yield Buffer.from(MAGIC);
    pseudoDates[group.length] += column.pseudoDates;
    group.push(movedTo(column.metadata, BigInt(position)));
    if (group.length === columns.length) footer.addGroup(group.splice(0));
    position += column.bytes.length;
    yield column.bytes;
  }
  if (position === MAGIC.length) yield Buffer.from(MAGIC);
  yield* footer.bytes();
  yield Buffer.from(MAGIC);
  warnOfPseudoDates(columns, pseudoDates, run);
}

function movedTo(metadata: ColumnMetadata, start: bigint): ColumnMetadata {
  const { data_page_offset: dataAt } = metadata;
  const dictionary_page_offset = dataAt > 0n ? start : undefined;
  return { ...metadata, data_page_offset: start + dataAt, dictionary_page_offset };
}

function warnOfPseudoDates(columns: readonly ParquetColumn[], counts: number[], run: Run): void {
  const total = counts.reduce((sum, count) => sum + count, 0);
  if (total === 0) return;
  const where = columns.flatMap(({ name }, i) =>
    counts[i] > 0 ? [`${counts[i]} in ${name}`] : [],
  );
  const subject = total === 1 ? "1 pseudo-date" : `${total} pseudo-dates`;
  run.warn(
    `${subject} (such as 1999366) became null, since Parquet has only calendar dates: ` +
      where.join(", "),
  );
}
