import { SLACK } from "./batch.ts";

/** A growing buffer that generated code writes rows into. Other threads can read it. */
export class RowBuffer {
  bytes: Uint8Array;
  view: DataView;
  /** Where the next row goes. A row counts once this has moved past it. */
  end = 0;
  rows = 0;
  /** How many values the formula guard has changed. */
  guarded = 0;
  private limit: number;

  constructor(capacity = 1 << 16) {
    this.bytes = new Uint8Array(new SharedArrayBuffer(capacity + SLACK));
    this.view = new DataView(this.bytes.buffer);
    this.limit = capacity;
  }

  /** Makes room for `size` bytes and a few spare ones, and gives `end`. It may replace `bytes`. */
  reserve(size: number): number {
    if (this.end + size > this.limit) this.grow(this.end + size);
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

  private grow(needed: number): void {
    this.limit = Math.max(needed, 2 * this.limit);
    const bytes = new Uint8Array(new SharedArrayBuffer(this.limit + SLACK));
    bytes.set(this.bytes.subarray(0, this.end));
    this.bytes = bytes;
    this.view = new DataView(bytes.buffer);
  }
}
