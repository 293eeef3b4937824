import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writeMetadata } from "hyparquet-writer/src/metadata.js";
import type { RowBuffer } from "../../row-buffer.ts";
import type { Format, Run } from "../../run.ts";
import { ChunkWriter } from "./column-chunk.ts";
import { RowGroup } from "./row-group.ts";
import { schemaOf, type FileMetadata, type ParquetColumn } from "./schema.ts";

/** `PAR1`, which starts and ends the file. */
const MAGIC = 0x31524150;

/** Makes a Parquet file of rows of cells. It holds one row group at a time. */
export function parquetFormat(columns: readonly ParquetColumn[], run: Run): Format {
  const file = new ByteWriter();
  const group = new RowGroup(columns.length);
  const writer = new ChunkWriter(file);
  const groups: FileMetadata["row_groups"] = [];
  const pseudoDates = columns.map(() => 0);

  /** The writer's `offset` goes on counting from the start of the file. */
  function flush(out: RowBuffer): void {
    out.append(file.getBytes());
    file.index = 0;
  }

  function writeGroup(out: RowBuffer): void {
    const chunks = columns.map((column, i) => {
      const cells = group.column(i);
      pseudoDates[i] += cells.pseudoDates;
      const chunk = writer.write(column, cells);
      flush(out);
      return chunk;
    });
    const sizes = chunks.map((chunk) => chunk.meta_data?.total_uncompressed_size ?? 0n);
    groups.push({ columns: chunks, num_rows: BigInt(group.rows), total_byte_size: sumOf(sizes) });
    group.clear();
  }

  return {
    header(out) {
      file.appendUint32(MAGIC);
      flush(out);
    },
    rows(chunk, out) {
      for (let at = 0; at < chunk.length;) {
        at = group.take(chunk, at);
        if (group.isFull) writeGroup(out);
      }
    },
    footer(out) {
      if (group.rows > 0) writeGroup(out);
      writeMetadata(file, {
        version: 1,
        created_by: "mqflc",
        schema: schemaOf(columns),
        num_rows: sumOf(groups.map(({ num_rows }) => num_rows)),
        row_groups: groups,
        metadata_length: 0,
      });
      file.appendUint32(MAGIC);
      flush(out);
      warnOfPseudoDates(columns, pseudoDates, run);
    },
  };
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
