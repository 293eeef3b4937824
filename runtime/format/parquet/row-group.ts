import { RowBuffer } from "../../row-buffer.ts";
import { copyWords } from "../../values/text.ts";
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

/** Sorts rows of cells into their columns. */
export class RowGroup {
  rows = 0;
  private size = 0;
  private readonly columns: RowBuffer[];
  private readonly starts = new Int32Array(MAX_ROWS);
  private readonly levels = new Uint8Array(MAX_ROWS);

  constructor(columnCount: number) {
    this.columns = Array.from({ length: columnCount }, () => new RowBuffer(1024));
  }

  get isFull(): boolean {
    return this.rows === MAX_ROWS || this.size >= MAX_BYTES;
  }

  /** Takes rows from `start` on until the chunk ends or the group is full, and says where. */
  take(chunk: Uint8Array, start: number): number {
    const { columns } = this;
    const view = wordView(chunk);
    const limit = Math.min(chunk.length, start + MAX_BYTES - this.size);
    let at = start;
    for (; at < limit && this.rows < MAX_ROWS; this.rows++) {
      for (const column of columns) {
        const size = 4 + Math.max(0, view.getInt32(at, true));
        const end = column.reserve(size);
        copyWords(view, at, column.view, end, size);
        column.end = end + size;
        at += size;
      }
    }
    this.size += at - start;
    return at;
  }

  column(index: number): Cells {
    const { view } = this.columns[index];
    const levels = this.levels.subarray(0, this.rows);
    const { starts } = this;
    let count = 0;
    let pseudoDates = 0;
    for (let row = 0, at = 0; row < levels.length; row++) {
      const size = view.getInt32(at, true);
      levels[row] = +(size >= 0);
      if (size >= 0) starts[count++] = at;
      else if (size === PSEUDO_DATE_SIZE) pseudoDates++;
      at += 4 + Math.max(0, size);
    }
    return { view, starts: starts.subarray(0, count), levels, pseudoDates };
  }

  clear(): void {
    this.rows = this.size = 0;
    for (const column of this.columns) column.end = 0;
  }
}

/** Whole words are copied, so the view must go on for three bytes after the chunk. */
function wordView(chunk: Uint8Array): DataView {
  const hasRoom = chunk.byteOffset + chunk.length + 3 <= chunk.buffer.byteLength;
  const bytes = hasRoom ? chunk : Buffer.concat([chunk], chunk.length + 3);
  return new DataView(bytes.buffer, bytes.byteOffset);
}
