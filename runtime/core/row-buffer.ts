// A growing buffer for rows.

import { SLACK, type Batch } from "./batch.ts";

/** A few records can make a great deal of output. A loop ends early once it has written this much. */
const ROOM = 1 << 21;

/** The buffer is in shared memory, so other threads can read it. */
export class RowBuffer {
  bytes!: Uint8Array;
  view!: DataView;
  /** Where the next row goes. A row counts once this has moved past it. */
  end = 0;
  rows = 0;
  /** How many values the formula guard has changed. */
  guarded = 0;
  /** If this is set, the loop over that batch ends with the first row that passes `ROOM`. */
  filler?: Batch;
  /** Up to this position, `reserve` need not grow the buffer or end the loop. */
  private limit: number;

  constructor(capacity = 1 << 16) {
    this.allocate(capacity);
    this.limit = Math.min(capacity, ROOM);
  }

  /** Makes room for `size` bytes and a few spare ones, and gives `end`. It may replace `bytes`. */
  reserve(size: number): number {
    if (this.end + size > this.limit) this.grow(this.end + size);
    return this.end;
  }

  append(bytes: Uint8Array): void {
    this.reserve(bytes.length);
    this.bytes.set(bytes, this.end);
    this.end += bytes.length;
  }

  /** Empties the buffer. What it held stays readable until the next write. */
  take(): Uint8Array {
    const held = this.bytes.subarray(0, this.end);
    this.end = 0;
    return held;
  }

  private grow(needed: number): void {
    const { filler, bytes } = this;
    if (filler && needed > ROOM) filler.count = filler.row + 1;
    if (needed + SLACK > bytes.length)
      this.allocate(Math.max(needed, 2 * bytes.length)).set(bytes.subarray(0, this.end));
    this.limit = Math.min(this.bytes.length - SLACK, filler ? ROOM : Infinity);
  }

  private allocate(capacity: number): Uint8Array {
    this.view = new DataView(new SharedArrayBuffer(capacity + SLACK));
    return (this.bytes = new Uint8Array(this.view.buffer));
  }
}
