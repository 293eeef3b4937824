// Pages of entries, in memory or spilled.

import { RowBuffer } from "../core/row-buffer.ts";
import { copyWords } from "../values/text/bytes.ts";
import { clamp, MEGABYTE } from "./budget.ts";
import { sizeOf } from "./entry.ts";
import type { LocalState } from "./local-state.ts";
import { readSpilled, type SpillFile } from "./spill.ts";

/** Entries that wait for a later pipeline, in pages of whole entries. Any thread can read them. */
export interface Pages {
  /** Shared memory, or a spill file's descriptor. */
  readonly home: SharedArrayBuffer | number;
  /** Where each page starts, and then where the last one ends. */
  readonly bounds: Float64Array;
}

/** The most bytes that one buffer retains, since its offsets must fit 31 bits. */
const MOST_IN_MEMORY = 1024 * MEGABYTE;

export function pageSizeOf(state: LocalState): number {
  return clamp(state.budget.working / 64, 64, 1 << 15);
}

/** Writes pages to memory if the budget has room, and else to the thread's spill file. */
export class PageWriter {
  private readonly buffer: RowBuffer;
  private readonly file?: SpillFile;
  private readonly bounds: number[] = [];
  private readonly pageSize: number;
  /** Where the buffer's first byte goes in the file. */
  private base = 0;
  private pageEnd = 0;

  /** No other writer of this thread may be in use until this one finishes. */
  constructor(state: LocalState, mostBytes: number, pageSize: number) {
    this.pageSize = pageSize;
    if (mostBytes <= MOST_IN_MEMORY && state.reserve(mostBytes)) {
      this.buffer = new RowBuffer(mostBytes);
    } else {
      this.buffer = state.local(PageWriter, () => new RowBuffer());
      this.file = state.spillFile;
      this.base = this.file.end;
    }
  }

  /** Copies an entry, and tells whether it began a page. */
  add(view: DataView, entry: number): boolean {
    const { buffer } = this;
    const beginsPage = buffer.end >= this.pageEnd;
    if (beginsPage) this.beginPage();
    const size = sizeOf(view, entry);
    const at = buffer.reserve(size);
    copyWords(view, entry, buffer.view, at, size);
    buffer.end = at + size;
    return beginsPage;
  }

  finish(): Pages {
    this.flush();
    const bounds = Float64Array.from([...this.bounds, this.base + this.buffer.end]);
    return {
      home: this.file?.descriptor ?? (this.buffer.bytes.buffer as SharedArrayBuffer),
      bounds,
    };
  }

  private beginPage(): void {
    if (this.buffer.end >= MEGABYTE / 2) this.flush();
    this.bounds.push(this.base + this.buffer.end);
    this.pageEnd = this.buffer.end + this.pageSize;
  }

  private flush(): void {
    if (!this.file) return;
    this.file.append(this.buffer.take());
    this.base = this.file.end;
  }
}

/** A copy of a chunk as one page: in memory if the budget has room, and else in the spill file. */
export function retainedPage(chunk: Uint8Array, state: LocalState): Pages {
  if (state.reserve(chunk.length)) {
    const buffer = new RowBuffer(chunk.length);
    buffer.append(chunk);
    return pagesOver(buffer.take());
  }
  const file = state.spillFile;
  const bounds = Float64Array.of(file.end, file.end + chunk.length);
  file.append(chunk);
  return { home: file.descriptor, bounds };
}

/** A chunk in shared memory, as one page. */
export function pagesOver({ buffer, byteOffset, length }: Uint8Array): Pages {
  const bounds = Float64Array.of(byteOffset, byteOffset + length);
  return { home: buffer as SharedArrayBuffer, bounds };
}

export function pageCount({ bounds }: Pages): number {
  return bounds.length - 1;
}

export function byteCount({ bounds }: Pages): number {
  return bounds[bounds.length - 1] - bounds[0];
}

/** The pages from `first` up to `end`. */
export function slicePages({ home, bounds }: Pages, first: number, end: number): Pages {
  return { home, bounds: bounds.slice(first, end + 1) };
}

/** The entries of some pages, in chunks. Each chunk lasts until the next is asked for. */
export function* readPages({ home, bounds }: Pages, buffer: RowBuffer): Generator<Uint8Array> {
  for (let page = 0; page < bounds.length - 1; page++) {
    const size = bounds[page + 1] - bounds[page];
    if (typeof home !== "number") yield new Uint8Array(home, bounds[page], size);
    else {
      buffer.reserve(size);
      const chunk = buffer.bytes.subarray(0, size);
      readSpilled(home, bounds[page], chunk);
      yield chunk;
    }
  }
}

/** A place in a stream of entries. */
export class Cursor {
  view: DataView = new DataView(new ArrayBuffer(0));
  at = 0;
  end = 0;

  moveTo(chunk: Uint8Array): void {
    if (chunk.buffer !== this.view.buffer) this.view = new DataView(chunk.buffer);
    this.at = chunk.byteOffset;
    this.end = this.at + chunk.length;
  }
}
