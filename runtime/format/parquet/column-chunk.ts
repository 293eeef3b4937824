// The library's own column writer takes an object for each value. Its parts take bytes, and are
// many times quicker.

import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";
import { snappyCompress } from "hyparquet-writer/src/snappy.js";
import type { ValueEncoder } from "./encodings.ts";
import type { Cells } from "./row-group.ts";
import { physicalType, type FileMetadata, type ParquetColumn } from "./schema.ts";
import { boundsOf } from "./statistics.ts";

type ChunkMetadata = FileMetadata["row_groups"][number]["columns"][number];
type PageHeader = Parameters<typeof writePageHeader>[1];

/** Writes one column of a row group: a dictionary page if that pays, and a data page. */
export function writeColumnChunk(
  file: ByteWriter,
  column: ParquetColumn,
  cells: Cells,
  encoder: ValueEncoder,
): ChunkMetadata {
  const { view, starts, levels } = cells;
  const dictionary = encoder.dictionary(cells);
  const distinct = dictionary?.entries ?? starts;
  const plain = encoder.plain(view, distinct, column.type === "BYTE_ARRAY");
  const encoding = dictionary ? "RLE_DICTIONARY" : "PLAIN";
  const start = file.offset;
  let uncompressed = 0;

  const page = levelsPage(levels);
  if (dictionary) {
    const { entries, indexes } = dictionary;
    uncompressed += writePage(file, plain, {
      type: "DICTIONARY_PAGE",
      dictionary_page_header: { num_values: entries.length, encoding: "PLAIN" },
    });
    const bits = Math.max(1, 32 - Math.clz32(entries.length - 1));
    page.appendUint8(bits);
    writeRleBitPackedHybrid(page, indexes, bits);
  } else {
    page.appendBytes(plain);
  }
  const dataStart = file.offset;
  uncompressed += writePage(file, page.getBytes(), {
    type: "DATA_PAGE",
    data_page_header: {
      num_values: levels.length,
      encoding,
      definition_level_encoding: "RLE",
      repetition_level_encoding: "RLE",
    },
  });

  return {
    file_offset: BigInt(start),
    meta_data: {
      type: physicalType(column),
      encodings: dictionary ? ["PLAIN", "RLE", encoding] : ["PLAIN", "RLE"],
      path_in_schema: [column.name],
      codec: "SNAPPY",
      num_values: BigInt(levels.length),
      total_uncompressed_size: BigInt(uncompressed),
      total_compressed_size: BigInt(file.offset - start),
      data_page_offset: BigInt(dataStart),
      dictionary_page_offset: dictionary && BigInt(start),
      statistics: {
        null_count: BigInt(levels.length - starts.length),
        ...boundsOf(column, view, distinct),
      },
    },
  };
}

/** The start of a data page: which rows have a value, after the size of that. */
function levelsPage(levels: Uint8Array): ByteWriter {
  const page = new ByteWriter();
  page.appendUint32(0);
  const size = writeRleBitPackedHybrid(page, levels, 1);
  page.view.setUint32(0, size, true);
  return page;
}

/** Gives the size that the page would have had without compression. */
function writePage(
  file: ByteWriter,
  content: Uint8Array,
  header: Omit<PageHeader, "uncompressed_page_size" | "compressed_page_size">,
): number {
  const compressed = snappyCompress(content);
  const start = file.offset;
  writePageHeader(file, {
    ...header,
    uncompressed_page_size: content.length,
    compressed_page_size: compressed.length,
  });
  const headerSize = file.offset - start;
  file.appendBytes(compressed);
  return headerSize + content.length;
}
