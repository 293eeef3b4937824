import { SLACK, type Batch } from "./batch.ts";

/** A few records can make a great deal of output, which must not all wait in memory. */
const ROOM = 1 << 21;

/** A growing buffer that generated code writes rows into. Other threads can read it. */
export class RowBuffer {
  bytes: Uint8Array;
  view: DataView;
  /** Where the next row goes. A row counts once this has moved past it. */
  end = 0;
  rows = 0;
  /** How many values the formula guard has changed. */
  guarded = 0;
  /** If it is set, the loop over this batch ends with the first row that passes `ROOM`. */
  filler?: Batch;
  /** How far rows can go without a second look. */
  private limit: number;

  constructor(capacity = 1 << 16) {
    this.bytes = new Uint8Array(new SharedArrayBuffer(capacity + SLACK));
    this.view = new DataView(this.bytes.buffer);
    this.limit = Math.min(capacity, ROOM);
  }

  /** Makes room for `size` bytes and a few spare ones, and gives `end`. It may replace `bytes`. */
  reserve(size: number): number {
    if (this.end + size > this.limit) this.pass(this.end + size);
    return this.end;
  }

  append(bytes: Uint8Array): void {
    const at = this.reserve(bytes.length);
    this.bytes.set(bytes, at);
    this.end = at + bytes.length;
  }

  /** Empties the buffer. What it held stays readable until the next write. */
  take(): Uint8Array {
    const held = this.bytes.subarray(0, this.end);
    this.end = 0;
    return held;
  }

  private pass(needed: number): void {
    const { filler } = this;
    if (filler && needed > ROOM) filler.count = filler.row + 1;
    const capacity = this.bytes.length - SLACK;
    if (needed > capacity) this.grow(Math.max(needed, 2 * capacity));
    this.limit = Math.min(this.bytes.length - SLACK, filler ? ROOM : Infinity);
  }

  private grow(capacity: number): void {
    const bytes = new Uint8Array(new SharedArrayBuffer(capacity + SLACK));
    bytes.set(this.bytes.subarray(0, this.end));
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }
}
