import { RowBuffer } from "../row-buffer.ts";
import { compareBytes } from "../values/text.ts";
import { KEY_AT, sizeOf, viewFrom } from "./entry.ts";
import { pageCount, readPages, type Pages } from "./pages.ts";
import { markLengthOf, type SortSpec } from "./runs.ts";
import type { Thread } from "./thread.ts";
import { Tournament } from "./tournament.ts";

const CHUNK_SIZE = 1 << 17;
const CACHE_LINE = 64;
const FETCHED = /* @__PURE__ */ new Uint8Array(1);

/** The part of some sorted runs from one mark up to another. */
export interface KeyRange {
  readonly runs: readonly Pages[];
  readonly from?: Uint8Array;
  readonly to?: Uint8Array;
}

/** The entries of a range, in order. Each chunk lasts until the next is asked for. */
export function* mergeRuns(range: KeyRange, spec: SortSpec, thread: Thread): Generator<Uint8Array> {
  const { out, buffers } = thread.local(spec, () => ({
    out: new RowBuffer(2 * CHUNK_SIZE),
    buffers: [] as RowBuffer[],
  }));
  const runs = range.runs.map((run, index) =>
    chunksInRange(run, range, markLengthOf(spec), (buffers[index] ??= new RowBuffer(0))),
  );
  if (runs.length <= 1) return yield* runs[0] ?? [];
  const tournament = new Tournament(runs, spec);
  while (!tournament.isOver) {
    tournament.fill(out, CHUNK_SIZE);
    if (out.end > 0) yield out.take();
  }
}

/** A run's first pages can start before the range, and its last can reach past it. */
function* chunksInRange(
  run: Pages,
  { from, to }: KeyRange,
  markLength: number,
  buffer: RowBuffer,
): Generator<Uint8Array, void> {
  let pagesLeft = pageCount(run);
  for (const page of readPages(run, buffer)) {
    fetchPage(page);
    const start = from ? firstFrom(page, from, markLength) : 0;
    const end = --pagesLeft === 0 && to ? firstFrom(page, to, markLength) : page.length;
    if (start < page.length) from = undefined;
    if (start < end) yield page.subarray(start, end);
  }
}

/** The processor cannot foresee the reads of so many runs at once. */
function fetchPage(page: Uint8Array): void {
  for (let at = 0; at < page.length; at += CACHE_LINE) FETCHED[0] ^= page[at];
}

/** Where a page's first entry is that is not below a mark. */
function firstFrom(page: Uint8Array, mark: Uint8Array, markLength: number): number {
  return skipBelow(viewFrom(page), page.length, viewFrom(mark), markLength);
}

function skipBelow(view: DataView, end: number, mark: DataView, markLength: number): number {
  let at = 0;
  while (at < end && compareBytes(view, at + KEY_AT, mark, 0, markLength) < 0)
    at += sizeOf(view, at);
  return at;
}
