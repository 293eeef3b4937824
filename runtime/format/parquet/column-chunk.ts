// Encodes a Parquet column chunk.

// The library's own column writer takes an object for each value. Its parts take bytes, and are
// many times quicker.

import { ByteWriter } from "hyparquet-writer/src/bytewriter.js";
import { writePageHeader } from "hyparquet-writer/src/datapage.js";
import { writeRleBitPackedHybrid } from "hyparquet-writer/src/encoding.js";
import { SLACK } from "../../core/batch.ts";
import { viewOf } from "../../input/files/buffers.ts";
import { copyWords } from "../../values/text/bytes.ts";
import { LEVEL_ROOM, type Column, type Nesting } from "./columns.ts";
import { DictionaryBuilder, type Dictionary } from "./dictionary.ts";
import type { EncodedColumn } from "./encoded.ts";
import { MAX_BYTES, MAX_ROWS } from "./row-groups.ts";
import { physicalType, type ColumnMetadata } from "./schema.ts";
import { Snappy } from "./snappy.ts";
import { boundsOf } from "./statistics.ts";

type PageHeader = Parameters<typeof writePageHeader>[1];

/**
 * This writer has room for any page's levels and indexes, so it skips the check before each byte.
 */
class RunWriter extends ByteWriter {
  readonly bytes: Uint8Array;

  constructor(size = 4 * MAX_ROWS) {
    super(size);
    this.bytes = new Uint8Array(this.buffer);
  }

  override appendUint8(value: number): void {
    this.bytes[this.index++] = value;
    this.offset++;
  }
}

/**
 * Writes each column of a row group as a data page, after a dictionary page if that saves space.
 */
export class ChunkWriter {
  private readonly pages = new ByteWriter(MAX_BYTES);
  private runs = new RunWriter();
  private readonly dictionaries = new DictionaryBuilder();
  private readonly snappy = new Snappy();
  private entries = new DataView(new ArrayBuffer(0));

  /** The bytes last until the next call, and the data page's offset counts from their start. */
  write(column: Column): EncodedColumn {
    const { pages } = this;
    IF_NESTED: this.runs = withRoom(this.runs, column);
    const { schema, view, levels, valueCount, pseudoDates } = column;
    const starts = column.starts.subarray(0, valueCount);
    pages.index = 0;
    const dictionary = schema.type === "BOOLEAN" ? undefined : this.dictionaries.build(column);
    const dictionarySize = dictionary ? this.writeEntries(view, dictionary) : 0;
    const dataStart = pages.index;
    const dataSize = this.writeData(column, dictionary);
    const metadata: ColumnMetadata = {
      type: physicalType(schema),
      encodings: dictionary ? ["PLAIN", "RLE", "RLE_DICTIONARY"] : ["PLAIN", "RLE"],
      path_in_schema: [schema.name],
      codec: "SNAPPY",
      num_values: BigInt(levels.length),
      total_uncompressed_size: BigInt(dictionarySize + dataSize),
      total_compressed_size: BigInt(pages.index),
      data_page_offset: BigInt(dataStart),
      statistics: {
        null_count: BigInt(levels.length - valueCount),
        ...boundsOf(schema, view, dictionary?.starts ?? starts),
      },
    };
    IF_NESTED: if (column.nesting) {
      metadata.path_in_schema = [...column.nesting.path];
      metadata.rows = BigInt(column.nesting.rows);
    }
    return { bytes: pages.getBytes(), metadata, pseudoDates };
  }

  private writeEntries(view: DataView, { starts, sizes }: Dictionary): number {
    const room = sizes.reduce((sum, size) => sum + size, SLACK);
    if (this.entries.byteLength < room) this.entries = new DataView(new ArrayBuffer(2 * room));
    let end = 0;
    for (let i = 0; i < starts.length; end += sizes[i++]) {
      copyWords(view, starts[i], this.entries, end, sizes[i]);
    }
    return this.writePage(this.entries, end, {
      type: "DICTIONARY_PAGE",
      dictionary_page_header: { num_values: starts.length, encoding: "PLAIN" },
    });
  }

  /** A data page has its levels, and then its values. */
  private writeData(column: Column, dictionary?: Dictionary): number {
    const { schema, view, starts, valueCount, levels } = column;
    const { runs } = this;
    const header = {
      type: "DATA_PAGE",
      data_page_header: {
        num_values: levels.length,
        encoding: dictionary ? "RLE_DICTIONARY" : "PLAIN",
        definition_level_encoding: "RLE",
        repetition_level_encoding: "RLE",
      },
    } as const;
    writeLevels(runs, column);
    if (dictionary) {
      const bits = Math.max(1, 32 - Math.clz32(dictionary.starts.length - 1));
      runs.appendUint8(bits);
      writeRleBitPackedHybrid(runs, dictionary.indexes, bits);
      return this.writePage(runs.view, runs.index, header);
    }
    if (schema.type === "BOOLEAN") {
      for (let first = 0; first < valueCount; first += 8) {
        let bits = 0;
        for (let bit = 0; bit < Math.min(8, valueCount - first); bit++) {
          bits |= view.getUint8(starts[first + bit]) << bit;
        }
        runs.appendUint8(bits);
      }
      return this.writePage(runs.view, runs.index, header);
    }
    const start = starts[0] - runs.index;
    const page = new Uint8Array(view.buffer, start);
    page.set(runs.getBytes());
    return this.writePage(viewOf(page), starts[valueCount] - start, header);
  }

  /** Gives the size that the page would have had without compression. */
  private writePage(
    page: DataView,
    size: number,
    header: Omit<PageHeader, `${"un" | ""}compressed_page_size`>,
  ): number {
    const { pages } = this;
    const compressed = this.snappy.compress(page, size);
    const start = pages.index;
    writePageHeader(pages, {
      ...header,
      uncompressed_page_size: size,
      compressed_page_size: compressed.length,
    });
    const headerSize = pages.index - start;
    pages.appendBytes(compressed);
    return headerSize + size;
  }
}

/** The levels say which rows have a value. Their size comes before them. */
function writeLevels(runs: RunWriter, column: Column): void {
  IF_NESTED: if (column.nesting) return writeNestedLevels(runs, column.levels, column.nesting);
  runs.index = 4;
  runs.view.setUint32(0, writeRleBitPackedHybrid(runs, column.levels, 1), true);
}

/** The repetition levels come first. A column outside all lists has none. */
function writeNestedLevels(runs: RunWriter, definitions: Uint8Array, nesting: Nesting): void {
  const append = (levels: Uint8Array, greatest: number): void => {
    const start = runs.index;
    runs.index += 4;
    const size = writeRleBitPackedHybrid(runs, levels, 32 - Math.clz32(greatest));
    runs.view.setUint32(start, size, true);
  };
  runs.index = 0;
  if (nesting.lists > 0) append(nesting.repetitions, nesting.lists);
  append(definitions, nesting.path.length);
}

/** A column in a list can have far more values than a row group has rows. */
function withRoom(runs: RunWriter, { levels }: Column): RunWriter {
  const size = 64 + (LEVEL_ROOM + 2) * levels.length;
  return runs.bytes.length < size ? new RunWriter(2 * size) : runs;
}
