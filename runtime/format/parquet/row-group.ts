import { RowBuffer } from "../../row-buffer.ts";
import { PSEUDO_DATE_SIZE } from "./cells.ts";

/** A group ends at either of these, whatever chunks its rows came in. */
const MAX_ROWS = 122_880;
const MAX_BYTES = 32 << 20;

/** One column of a row group. It lasts until the next is asked for. */
export interface Cells {
  readonly view: DataView;
  /** Where each cell that has a value starts. */
  readonly starts: Int32Array;
  /** For each row, 1 if it has a value and else 0. */
  readonly levels: Uint8Array;
  readonly pseudoDates: number;
}

/** Gathers rows of cells, and gives them back a column at a time. */
export class RowGroup {
  rows = 0;
  private readonly held = new RowBuffer();
  /** For each row, where its next cell starts. */
  private readonly cursors = new Int32Array(MAX_ROWS);
  private readonly starts = new Int32Array(MAX_ROWS);
  private readonly levels = new Uint8Array(MAX_ROWS);
  private readonly columnCount: number;

  constructor(columnCount: number) {
    this.columnCount = columnCount;
  }

  get isFull(): boolean {
    return this.rows === MAX_ROWS || this.held.end >= MAX_BYTES;
  }

  /** Takes rows from `start` on until the chunk ends or the group is full, and says where. */
  take(chunk: Uint8Array, start: number): number {
    const { cursors, columnCount } = this;
    const view = new DataView(chunk.buffer, chunk.byteOffset, chunk.length);
    const shift = this.held.end - start;
    const limit = Math.min(chunk.length, MAX_BYTES - shift);
    let at = start;
    while (at < limit && this.rows < MAX_ROWS) {
      cursors[this.rows++] = at + shift;
      for (let i = 0; i < columnCount; i++) at += 4 + Math.max(0, view.getInt32(at, true));
    }
    this.held.append(chunk.subarray(start, at));
    return at;
  }

  nextColumn(): Cells {
    const { cursors, starts, levels, rows } = this;
    const { view } = this.held;
    let count = 0;
    let pseudoDates = 0;
    for (let row = 0; row < rows; row++) {
      const at = cursors[row];
      const size = view.getInt32(at, true);
      cursors[row] = at + 4 + Math.max(0, size);
      levels[row] = +(size >= 0);
      if (size >= 0) starts[count++] = at;
      else if (size === PSEUDO_DATE_SIZE) pseudoDates++;
    }
    return {
      view,
      starts: starts.subarray(0, count),
      levels: levels.subarray(0, rows),
      pseudoDates,
    };
  }

  clear(): void {
    this.rows = this.held.end = 0;
  }
}
