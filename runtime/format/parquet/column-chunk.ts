// The library's own column writer takes an object for each value. Its parts take bytes, and are
// many times quicker.

import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";
import { RowBuffer } from "../../row-buffer.ts";
import { appendPlain, DictionaryBuilder, type Dictionary } from "./encodings.ts";
import type { Cells } from "./row-group.ts";
import { physicalType, type FileMetadata, type ParquetColumn } from "./schema.ts";
import { Snappy } from "./snappy.ts";
import { boundsOf } from "./statistics.ts";

type ChunkMetadata = FileMetadata["row_groups"][number]["columns"][number];
type PageHeader = Parameters<typeof writePageHeader>[1];

/** Writes the columns of row groups: a dictionary page where that pays, and a data page. */
export class ChunkWriter {
  private readonly file: ByteWriter;
  private readonly page = new RowBuffer();
  private readonly runs = new ByteWriter();
  private readonly dictionaries = new DictionaryBuilder();
  private readonly snappy = new Snappy();

  constructor(file: ByteWriter) {
    this.file = file;
  }

  write(column: ParquetColumn, cells: Cells): ChunkMetadata {
    const { view, starts, levels } = cells;
    const isString = column.type === "BYTE_ARRAY";
    const dictionary = this.dictionaries.build(cells);
    const start = this.file.offset;
    const dictionarySize = dictionary ? this.writeEntries(view, dictionary, isString) : 0;
    const dataStart = this.file.offset;
    const dataSize = this.writeData(cells, dictionary, isString);
    return {
      // The format has retired this field, and asks for zero.
      file_offset: 0n,
      meta_data: {
        type: physicalType(column),
        encodings: dictionary ? ["PLAIN", "RLE", "RLE_DICTIONARY"] : ["PLAIN", "RLE"],
        path_in_schema: [column.name],
        codec: "SNAPPY",
        num_values: BigInt(levels.length),
        total_uncompressed_size: BigInt(dictionarySize + dataSize),
        total_compressed_size: BigInt(this.file.offset - start),
        data_page_offset: BigInt(dataStart),
        dictionary_page_offset: dictionary && BigInt(start),
        statistics: {
          null_count: BigInt(levels.length - starts.length),
          ...boundsOf(column, view, dictionary?.entries ?? starts),
        },
      },
    };
  }

  private writeEntries(view: DataView, { entries }: Dictionary, isString: boolean): number {
    appendPlain(this.page, view, entries, isString);
    return this.writePage({
      type: "DICTIONARY_PAGE",
      dictionary_page_header: { num_values: entries.length, encoding: "PLAIN" },
    });
  }

  /** A data page says which rows have a value, after the size of that, and then gives the values. */
  private writeData(cells: Cells, dictionary: Dictionary | undefined, isString: boolean): number {
    const { runs, page } = this;
    runs.index = 0;
    runs.appendUint32(0);
    const levelsSize = writeRleBitPackedHybrid(runs, cells.levels, 1);
    runs.view.setUint32(0, levelsSize, true);
    if (dictionary) {
      const bits = Math.max(1, 32 - Math.clz32(dictionary.entries.length - 1));
      runs.appendUint8(bits);
      writeRleBitPackedHybrid(runs, dictionary.indexes, bits);
    }
    page.append(runs.getBytes());
    if (!dictionary) appendPlain(page, cells.view, cells.starts, isString);
    return this.writePage({
      type: "DATA_PAGE",
      data_page_header: {
        num_values: cells.levels.length,
        encoding: dictionary ? "RLE_DICTIONARY" : "PLAIN",
        definition_level_encoding: "RLE",
        repetition_level_encoding: "RLE",
      },
    });
  }

  /** Empties `page` into the file, and gives the size it would have had without compression. */
  private writePage(header: Omit<PageHeader, `${"un" | ""}compressed_page_size`>): number {
    const { file, page } = this;
    const size = page.take().length;
    const compressed = this.snappy.compress(page.view, size);
    const start = file.offset;
    writePageHeader(file, {
      ...header,
      uncompressed_page_size: size,
      compressed_page_size: compressed.length,
    });
    const headerSize = file.offset - start;
    file.appendBytes(compressed);
    return headerSize + size;
  }
}
