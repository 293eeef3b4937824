// Divides sorted runs into key ranges.

import type { Executor } from "../../core/pipeline.ts";
import { sizeOf, viewFrom } from "../../memory/entry.ts";
import type { LocalState } from "../../memory/local-state.ts";
import { byteCount, pageCount, slicePages } from "../../memory/pages.ts";
import { compareBytes } from "../../values/text/bytes.ts";
import { mergeRuns, type KeyRange } from "./merge.ts";
import { fullKeyLengthOf, RunWriter, type SortedRun, type SortSpec } from "./runs.ts";

/** Each run in a merge has a page in memory. */
const MOST_RUNS_IN_A_MERGE = 256;
const LEAST_PAGES_IN_A_RANGE = 96;

/** Merges runs into longer ones until one merge can take them all. */
async function fewRuns(
  all: readonly SortedRun[],
  spec: SortSpec,
  state: LocalState,
  executor: Executor,
): Promise<SortedRun[]> {
  const runs = [...all];
  while (runs.length > MOST_RUNS_IN_A_MERGE) {
    const some = runs.splice(
      0,
      Math.min(MOST_RUNS_IN_A_MERGE, runs.length - MOST_RUNS_IN_A_MERGE + 1),
    );
    const bytes = some.reduce((sum, run) => sum + byteCount(run), 0);
    const writer = new RunWriter(state, spec, bytes);
    for (const chunk of mergeRuns({ runs: some }, spec, state)) {
      const view = viewFrom(chunk);
      for (let at = 0; at < chunk.length; at += sizeOf(view, at)) writer.add(view, at);
      await executor.pause();
    }
    runs.push(writer.finish());
  }
  return runs;
}

/** All the entries of some runs, in order. Each chunk lasts until the next is asked for. */
export async function* sortedChunks(
  all: readonly SortedRun[],
  sort: SortSpec,
  state: LocalState,
  executor: Executor,
): AsyncGenerator<Uint8Array> {
  // A merge's buffers belong to its spec, and a join has two merges going at once.
  const spec = { ...sort };
  const runs = await fewRuns(all, spec, state, executor);
  for (const chunk of mergeRuns({ runs }, spec, state)) {
    yield chunk;
    await executor.pause();
  }
}

/** Divides runs into ordered key ranges of similar size, which threads can merge independently. */
export async function* rangesOf(
  runs: readonly SortedRun[],
  spec: SortSpec,
  state: LocalState,
  executor: Executor,
): AsyncGenerator<KeyRange> {
  yield* keyRanges(await fewRuns(runs, spec, state, executor), spec);
}

function* keyRanges(runs: readonly SortedRun[], spec: SortSpec): Generator<KeyRange> {
  const length = fullKeyLengthOf(spec);
  const views = runs.map((run) => viewFrom(run.fenceKeys));
  const counts = runs.map(pageCount);
  // A range also reads the page before it in each run, so it must be much longer than those.
  const pagesInARange = Math.max(LEAST_PAGES_IN_A_RANGE, 3 * runs.length);
  /** For each run, how many of its pages begin below the end of the last range. */
  let passed = runs.map(() => 0);
  const next = [...passed];
  const isBelow = (run: number, page: number, fenceKey: DataView, at = 0): boolean =>
    page < counts[run] && compareBytes(views[run], page * length, fenceKey, at, length) < 0;
  const takeLowestFenceKey = (): Uint8Array | undefined => {
    let lowest = counts.findIndex((count, run) => next[run] < count);
    if (lowest < 0) return undefined;
    for (let run = lowest + 1; run < runs.length; run++) {
      if (isBelow(run, next[run], views[lowest], next[lowest] * length)) lowest = run;
    }
    return runs[lowest].fenceKeys.subarray(next[lowest] * length, ++next[lowest] * length);
  };

  for (let from: Uint8Array | undefined; ;) {
    for (let page = 0; page < pagesInARange; page++) takeLowestFenceKey();
    const to = takeLowestFenceKey()?.slice();
    // Under DISTINCT, entries with equal keys must fall in the same range.
    if (spec.distinct) to?.fill(0, spec.keyLength);
    const ends = passed.map((page, run) => {
      while (to && isBelow(run, page, viewFrom(to))) page++;
      return to ? page : counts[run];
    });
    const slices = runs.map((run, index) =>
      slicePages(run, Math.max(0, passed[index] - 1), ends[index]),
    );
    yield { runs: slices.filter((slice) => pageCount(slice) > 0), from, to };
    if (!to) return;
    [from, passed] = [to, ends];
  }
}
