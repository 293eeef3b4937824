import { RowBuffer } from "../row-buffer.ts";
import { copyWords } from "../values/text.ts";
import { KEY_AT, SEQUENCE_LENGTH } from "./entry.ts";
import { pageSizeOf, PageWriter, type Pages } from "./pages.ts";
import type { Thread } from "./thread.ts";

export interface SortSpec {
  readonly keyLength: number;
  /** Keep only the first entry of each key. */
  readonly distinct?: boolean;
  /** Keep only so many entries. */
  readonly limit?: number;
}

/** Sorted entries. */
export interface SortedRun extends Pages {
  /** The key and sequence of each page's first entry. */
  readonly marks: Uint8Array;
}

export function markLengthOf({ keyLength }: SortSpec): number {
  return keyLength + SEQUENCE_LENGTH;
}

export class RunWriter {
  private readonly pages: PageWriter;
  private readonly marks = new RowBuffer(1024);
  private readonly markLength: number;

  constructor(thread: Thread, spec: SortSpec, mostBytes: number) {
    this.markLength = markLengthOf(spec);
    // Marks stay in memory, so with long keys the pages must be long too.
    const pageSize = pageSizeOf(thread) * Math.ceil(this.markLength / 128);
    this.pages = new PageWriter(thread, mostBytes, pageSize);
  }

  add(view: DataView, entry: number): void {
    if (!this.pages.add(view, entry)) return;
    const { marks, markLength } = this;
    const at = marks.reserve(markLength);
    copyWords(view, entry + KEY_AT, marks.view, at, markLength);
    marks.end = at + markLength;
  }

  finish(): SortedRun {
    return { ...this.pages.finish(), marks: this.marks.take() };
  }
}
