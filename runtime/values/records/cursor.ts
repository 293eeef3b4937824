// Steps through the elements of a table.

import type { Batch } from "../../core/batch.ts";
import { type PartInfo, refusePart } from "./section.ts";

/** The current element of a table in the current record. It is used again for every record. */
export class Cursor {
  /** The element's number, from 1. It is 0 in a row that has no element. */
  number = 0;
  /** What to add to the offsets of the first element's fields. */
  shift = 0;
  /** Whether an element of this table has made a row. */
  isMatched = false;
  /** Whether the record has no such table, or no count of it. */
  isNull = false;
  private count = 0;
  private stride = 0;
  /** The distance to the next element. */
  private step = 0;
  private room = 0;
  private rows?: Batch;
  private readonly info?: PartInfo;

  /** With `info`, a count that points past the record is invalid. Without it, the table ends there. */
  constructor(info?: PartInfo) {
    this.info = info;
  }

  /** Starts before the first element. One whose shift is not below `room` lies past its record. */
  start(rows: Batch, count: number, shift: number, stride: number, room = 2 ** 30 - 1): void {
    this.rows = rows;
    IF_NESTED: this.isNull = count !== count;
    this.count = count | 0;
    this.shift = shift | 0;
    this.stride = stride | 0;
    this.room = room | 0;
    this.number = this.step = 0;
    this.isMatched = false;
  }

  next(): boolean {
    this.shift += this.step;
    this.step = this.stride;
    return ++this.number <= this.count && (this.shift < this.room || this.passEnd());
  }

  /** Does what `next` does, and then gives one row without an element, unless one has matched. */
  nextOrNone(): boolean {
    if (this.count >= 0 && this.next()) return true;
    const isWanted = !this.isMatched;
    this.isMatched = true;
    this.count = -1;
    this.number = 0;
    return isWanted;
  }

  /** Says how much of this element is unused. If that is NULL, no later element can be found. */
  shorten(unused: number): void {
    if (unused >= 0) this.step -= unused | 0;
    else this.count = Math.min(this.count, this.number);
  }

  private passEnd(): false {
    const { rows, info, count, number } = this;
    const why = `has a count of ${count}, but the record ends before element ${number}`;
    return !!rows && !!info && refusePart(rows, info, why);
  }
}
