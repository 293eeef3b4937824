// Writes sorted runs.

import { RowBuffer } from "../../core/row-buffer.ts";
import { KEY_AT, SEQUENCE_LENGTH } from "../../memory/entry.ts";
import type { LocalState } from "../../memory/local-state.ts";
import { pageSizeOf, PageWriter, type Pages } from "../../memory/pages.ts";
import { copyWords } from "../../values/text/bytes.ts";

export interface SortSpec {
  readonly keyLength: number;
  /** Whether to keep only the first entry of each key. */
  readonly distinct?: boolean;
  /** The most entries to keep. */
  readonly limit?: number;
}

/** Sorted entries. */
export interface SortedRun extends Pages {
  /** The key and sequence of each page's first entry. */
  readonly fenceKeys: Uint8Array;
}

export function fullKeyLengthOf({ keyLength }: SortSpec): number {
  return keyLength + SEQUENCE_LENGTH;
}

export class RunWriter {
  private readonly pages: PageWriter;
  private readonly fenceKeys = new RowBuffer(1024);
  private readonly fullKeyLength: number;

  constructor(state: LocalState, spec: SortSpec, mostBytes: number) {
    this.fullKeyLength = fullKeyLengthOf(spec);
    // Fence keys stay in memory, so with long keys the pages must be long too.
    const pageSize = pageSizeOf(state) * Math.ceil(this.fullKeyLength / 128);
    this.pages = new PageWriter(state, mostBytes, pageSize);
  }

  add(view: DataView, entry: number): void {
    if (!this.pages.add(view, entry)) return;
    const { fenceKeys, fullKeyLength } = this;
    const at = fenceKeys.reserve(fullKeyLength);
    copyWords(view, entry + KEY_AT, fenceKeys.view, at, fullKeyLength);
    fenceKeys.end = at + fullKeyLength;
  }

  finish(): SortedRun {
    return { ...this.pages.finish(), fenceKeys: this.fenceKeys.take() };
  }
}
