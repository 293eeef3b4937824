// Merges sorted runs.

import { RowBuffer } from "../../core/row-buffer.ts";
import { KEY_AT, sizeOf, viewFrom } from "../../memory/entry.ts";
import type { LocalState } from "../../memory/local-state.ts";
import { pageCount, readPages, type Pages } from "../../memory/pages.ts";
import { compareBytes } from "../../values/text/bytes.ts";
import { LoserTree } from "./loser-tree.ts";
import { fullKeyLengthOf, type SortSpec } from "./runs.ts";

const CHUNK_SIZE = 1 << 17;
const CACHE_LINE = 64;
const FETCHED = /* @__PURE__ */ new Uint8Array(1);

/** The part of some sorted runs from one fence key up to another. */
export interface KeyRange {
  readonly runs: readonly Pages[];
  readonly from?: Uint8Array;
  readonly to?: Uint8Array;
}

/** The entries of a range, in order. Each chunk lasts until the next is asked for. */
export function* mergeRuns(
  range: KeyRange,
  spec: SortSpec,
  state: LocalState,
): Generator<Uint8Array> {
  const { out, buffers } = state.local(spec, () => ({
    out: new RowBuffer(2 * CHUNK_SIZE),
    buffers: [] as RowBuffer[],
  }));
  const runs = range.runs.map((run, index) =>
    chunksInRange(run, range, fullKeyLengthOf(spec), (buffers[index] ??= new RowBuffer(0))),
  );
  if (runs.length <= 1) return yield* runs[0] ?? [];
  const tree = new LoserTree(runs, spec);
  while (!tree.isOver) {
    tree.fill(out, CHUNK_SIZE);
    if (out.end > 0) yield out.take();
  }
}

/** A run's first pages can start before the range, and its last can reach past it. */
function* chunksInRange(
  run: Pages,
  { from, to }: KeyRange,
  fullKeyLength: number,
  buffer: RowBuffer,
): Generator<Uint8Array, void> {
  let pagesLeft = pageCount(run);
  for (const page of readPages(run, buffer)) {
    fetchPage(page);
    const start = from ? firstFrom(page, from, fullKeyLength) : 0;
    const end = --pagesLeft === 0 && to ? firstFrom(page, to, fullKeyLength) : page.length;
    if (start < page.length) from = undefined;
    if (start < end) yield page.subarray(start, end);
  }
}

/** Prefetches a page, since the processor cannot predict reads from so many runs at once. */
function fetchPage(page: Uint8Array): void {
  for (let at = 0; at < page.length; at += CACHE_LINE) FETCHED[0] ^= page[at];
}

/** Finds a page's first entry that is not below a fence key. */
function firstFrom(page: Uint8Array, fenceKey: Uint8Array, fullKeyLength: number): number {
  return skipBelow(viewFrom(page), page.length, viewFrom(fenceKey), fullKeyLength);
}

function skipBelow(view: DataView, end: number, fenceKey: DataView, fullKeyLength: number): number {
  let at = 0;
  while (at < end && compareBytes(view, at + KEY_AT, fenceKey, 0, fullKeyLength) < 0)
    at += sizeOf(view, at);
  return at;
}
