// Slabs: shared buffers for input.

import { SLACK } from "../../core/batch.ts";
import { alignedBytes, viewOf } from "../files/buffers.ts";

/** Room before what is read, for the part of a record that the last read ended in. */
export const HEADROOM = 1 << 16;
export const SLAB_DATA = 1 << 21;

/** What a framing needs in each slab. */
export interface SlabShape {
  /** The fewest bytes that a record takes. Absent where records need no index. */
  readonly leastRecord?: number;
  readonly scratchLength?: number;
}

/**
 * Where each record's bytes start, how many there are, and where it ends in the file's bytes.
 * Without `keepsStored`, an end is needed only at a boundary where the file can be split.
 */
export type RecordIndex = Record<"starts" | "lengths" | "ends", Int32Array>;

/**
 * Shared memory for a file's bytes up to `capacity`, then as much again for records that must be
 * put together, then the scratch bytes. What is never touched takes no real memory.
 */
export class Slab {
  readonly capacity: number;
  readonly scratch: number;
  readonly bytes: Uint8Array;
  readonly view: DataView;
  readonly index: RecordIndex;
  /** The bytes that are not yet framed. */
  start = HEADROOM;
  end = HEADROOM;
  /** How many records have been framed. */
  count = 0;

  constructor(capacity: number, { leastRecord = Infinity, scratchLength = 0 }: SlabShape) {
    this.capacity = capacity;
    this.scratch = 2 * capacity + SLACK;
    this.bytes = alignedBytes(this.scratch + scratchLength + SLACK, true);
    this.view = viewOf(this.bytes);
    const rows = Math.ceil(capacity / leastRecord);
    const memory = new SharedArrayBuffer(12 * rows);
    const [starts, lengths, ends] = [0, 1, 2].map(
      (n) => new Int32Array(memory, 4 * n * rows, rows),
    );
    this.index = { starts, lengths, ends };
  }

  get unframed(): Uint8Array {
    return this.bytes.subarray(this.start, this.end);
  }

  append(bytes: Uint8Array): this {
    this.bytes.set(bytes, this.end);
    this.end += bytes.length;
    return this;
  }
}

/** A reader's slabs. A new one is made only when no free one is large enough. */
export class SlabPool {
  private readonly shape: SlabShape;
  private readonly free: Slab[] = [];

  constructor(shape: SlabShape) {
    this.shape = shape;
  }

  /** An empty slab with room for `length` bytes after its headroom. */
  take(length = 0): Slab {
    const at = this.free.findLastIndex((slab) => slab.capacity >= HEADROOM + length);
    if (at < 0) {
      const room = 2 ** Math.ceil(Math.log2(Math.max(length, SLAB_DATA)));
      return new Slab(HEADROOM + room, this.shape);
    }
    const [slab] = this.free.splice(at, 1);
    slab.start = slab.end = HEADROOM;
    slab.count = 0;
    return slab;
  }

  give(slab: Slab): void {
    if (!this.free.includes(slab)) this.free.push(slab);
  }

  /** The slab's bytes with `rest` before them: in the same slab, unless its headroom is too small. */
  prepend(rest: Uint8Array, slab: Slab): Slab {
    if (rest.length <= slab.start) {
      slab.start -= rest.length;
      slab.bytes.set(rest, slab.start);
      return slab;
    }
    const { unframed } = slab;
    const larger = this.take(rest.length + unframed.length);
    this.give(slab);
    return larger.append(rest).append(unframed);
  }

  /** The bytes of two slabs in one. */
  merge(first: Slab, second: Slab): Slab {
    const hasRoom = first.end + second.end - second.start <= first.capacity;
    const merged = hasRoom ? first.append(second.unframed) : this.prepend(first.unframed, second);
    this.give(hasRoom ? second : first);
    return merged;
  }
}
