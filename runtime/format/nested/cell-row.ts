// Writes a nested row as cells for the Parquet writer.

import { aligned, nullCell, textCell } from "../parquet/cells.ts";
import { NestedRow } from "./row.ts";

/** A struct or a list is a cell that holds other cells. */
export class CellRow extends NestedRow {
  openStruct(): number {
    const start = this.reserve(4);
    this.end = start + 4;
    return start;
  }

  closeStruct(start: number): void {
    textCell(this, start, this.end);
  }

  openList(): number {
    return this.openStruct();
  }

  closeList(start: number): void {
    this.closeStruct(start);
  }

  putNull(): void {
    this.end = nullCell(this, this.reserve(4));
  }

  protected separate(): void {}

  /** Unlike a cell's size, a row's counts itself and its padding. */
  protected closeRow(): void {
    this.end = aligned(this.reserve(7));
    this.view.setInt32(0, this.end, true);
  }
}
