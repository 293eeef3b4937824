import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import type { Chunks, Format, Run } from "../../run.ts";
import { encodedColumns } from "./encoding-phase.ts";
import { schemaOf, type ColumnMetadata, type ParquetColumn } from "./schema.ts";

/** It starts and ends the file. */
const MAGIC = "PAR1";

/** Makes a Parquet file of rows of cells. */
export function parquetFormat(columns: readonly ParquetColumn[], run: Run): Format {
  return { recode: (chunks) => parquetFile(chunks, columns, run) };
}

async function* parquetFile(
  chunks: Chunks,
  columns: readonly ParquetColumn[],
  run: Run,
): AsyncGenerator<Uint8Array> {
  const groups: ColumnMetadata[][] = [];
  const pseudoDates = columns.map(() => 0);
  let [position, index] = [MAGIC.length, 0];
  for await (const column of encodedColumns(chunks, columns, run)) {
    if (groups.length === 0) yield Buffer.from(MAGIC);
    if (index === 0) groups.push([]);
    groups[groups.length - 1].push(placed(column.metadata, BigInt(position)));
    pseudoDates[index] += column.pseudoDates;
    yield column.bytes;
    position += column.bytes.length;
    index = (index + 1) % columns.length;
  }
  if (groups.length === 0) yield Buffer.from(MAGIC);
  yield footerOf(columns, groups);
  warnOfPseudoDates(columns, pseudoDates, run);
}

function placed(metadata: ColumnMetadata, start: bigint): ColumnMetadata {
  const { data_page_offset: dataAt } = metadata;
  const dictionary_page_offset = dataAt > 0n ? start : undefined;
  return { ...metadata, data_page_offset: start + dataAt, dictionary_page_offset };
}

function footerOf(columns: readonly ParquetColumn[], groups: ColumnMetadata[][]): Uint8Array {
  const rowGroups = groups.map((group) => ({
    // The format has retired `file_offset`, and asks for zero.
    columns: group.map((meta_data) => ({ file_offset: 0n, meta_data })),
    num_rows: group[0].num_values,
    total_byte_size: sumOf(group.map((column) => column.total_uncompressed_size)),
  }));
  const footer = new ByteWriter();
  writeMetadata(footer, {
    version: 1,
    created_by: "mqflc",
    schema: schemaOf(columns),
    num_rows: sumOf(rowGroups.map(({ num_rows }) => num_rows)),
    row_groups: rowGroups,
    metadata_length: 0,
  });
  footer.appendBytes(Buffer.from(MAGIC));
  return footer.getBytes();
}

function sumOf(values: readonly bigint[]): bigint {
  return values.reduce((sum, value) => sum + value, 0n);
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
