// Gathers the cells of rows into columns.

import { SLACK } from "../../core/batch.ts";
import { sizeOf, viewFrom } from "../../memory/entry.ts";
import { copyWords } from "../../values/text/bytes.ts";
import { FIRST_CELL, PSEUDO_DATE_SIZE } from "./cells.ts";
import { MAX_BYTES, MAX_ROWS, type RowGroup } from "./row-groups.ts";
import type { ParquetColumn } from "./schema.ts";

/** This many rows stay in the cache while each column takes its cells from them. */
const ROWS_AT_ONCE = 256;
/** This many columns are gathered at once. The next ones reuse their buffers. */
const BAND = 24;

/** The most bytes that a nested value's two levels take when encoded. */
export const LEVEL_ROOM = 3;

/** Where a column lies in the structs and lists of its rows. */
export interface Nesting {
  /** Every part of it is optional or repeated, so its length is the greatest definition level. */
  readonly path: readonly string[];
  /** The repetition level that goes with each definition level. The greatest is `lists`. */
  readonly repetitions: Uint8Array;
  readonly lists: number;
  readonly rows: number;
}

/** One column of a row group. */
export class Column {
  schema: ParquetColumn;
  /** Its values in Parquet's plain encoding. Before them is room for the levels of their page. */
  view = new DataView(new ArrayBuffer(0));
  /** Where each value starts, and then where the last one ends. */
  starts = new Int32Array(0);
  valueCount = 0;
  /** Its definition levels. Without nesting, 1 for each row that has a value and else 0. */
  levels = new Uint8Array(0);
  pseudoDates = 0;
  declare nesting?: Nesting;

  constructor(schema: ParquetColumn) {
    this.schema = schema;
  }

  /** Without nesting, encoded levels take at most a quarter of a byte a row, and a few bytes more. */
  begin(schema: ParquetColumn, rows: number, levelRoom = rows >> 1): void {
    this.schema = schema;
    if (this.levels.length !== rows) this.levels = new Uint8Array(rows);
    if (this.starts.length <= rows) this.starts = new Int32Array(rows + 1);
    this.starts[0] = 32 + levelRoom;
    this.valueCount = this.pseudoDates = 0;
    this.grow(0, this.starts[0]);
  }

  /** Takes the next cell from each of the `count` rows that start at row `first`. */
  take(cells: DataView, cursors: Int32Array, first: number, count: number): void {
    const { starts, levels } = this;
    // Only a string keeps the four bytes of its size.
    const dropped = this.schema.type === "BYTE_ARRAY" ? 0 : 4;
    let { valueCount } = this;
    let room = this.view.byteLength - SLACK;
    for (let i = 0, end = starts[valueCount]; i < count; i++) {
      const at = cursors[first + i];
      const size = cells.getInt32(at, true);
      if (size < 0) {
        cursors[first + i] = at + 4;
        levels[first + i] = 0;
        if (size === PSEUDO_DATE_SIZE) this.pseudoDates++;
        continue;
      }
      cursors[first + i] = at + 4 + size;
      levels[first + i] = 1;
      const length = (size + 4 - dropped) | 0;
      if (end + length > room) room = this.grow(end, end + length);
      copyWords(cells, (at + dropped) | 0, this.view, end, length);
      starts[++valueCount] = end = (end + length) | 0;
    }
    this.valueCount = valueCount;
  }

  /** Grows the buffer if it is too small, and gives its capacity. */
  private grow(used: number, needed: number): number {
    if (needed + SLACK > this.view.byteLength) {
      // Untouched memory costs nothing, and growing in large steps leaves little garbage.
      const bytes = new Uint8Array(Math.min(16 * needed, needed + MAX_BYTES) + SLACK);
      bytes.set(new Uint8Array(this.view.buffer, 0, used));
      this.view = new DataView(bytes.buffer);
    }
    return this.view.byteLength - SLACK;
  }
}

/** Sorts the cells of row groups into columns. */
export class ColumnGatherer {
  private readonly band: Column[] = [];
  /** Where the next cell is in each row. */
  private readonly cursors = new Int32Array(MAX_ROWS);

  /** Each column lasts until the next is asked for. */
  *columnsOf(schema: readonly ParquetColumn[], { bytes, rows }: RowGroup): Generator<Column> {
    const cells = viewFrom(bytes);
    for (let from = 0; from < schema.length; from += BAND) {
      const columns = schema.slice(from, from + BAND).map((one, index) => {
        const column = (this.band[index] ??= new Column(one));
        column.begin(one, rows);
        return column;
      });
      this.fill(columns, cells, rows, from === 0);
      yield* columns;
    }
  }

  private fill(columns: readonly Column[], cells: DataView, rows: number, isFirst: boolean): void {
    const { cursors } = this;
    for (let first = 0, at = 0; first < rows; first += ROWS_AT_ONCE) {
      const count = Math.min(ROWS_AT_ONCE, rows - first);
      if (isFirst) at = findRows(cells, at, cursors, first, first + count);
      for (const column of columns) column.take(cells, cursors, first, count);
    }
  }
}

function findRows(cells: DataView, at: number, cursors: Int32Array, row: number, end: number) {
  for (; row < end; row++, at += sizeOf(cells, at)) cursors[row] = at + FIRST_CELL;
  return at;
}
