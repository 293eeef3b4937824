import { compareBytes } from "../values/text.ts";
import type { Engine } from "./engine.ts";
import { sizeOf, viewFrom } from "./entry.ts";
import { mergeRuns, type KeyRange } from "./merge.ts";
import { byteCount, pageCount, slicePages } from "./pages.ts";
import { markLengthOf, RunWriter, type SortedRun, type SortSpec } from "./runs.ts";

/** Each run in a merge has a page in memory. */
const MOST_RUNS_IN_A_MERGE = 256;
const LEAST_PAGES_IN_A_RANGE = 96;

/** Merges runs into longer ones until one merge can take them all. */
async function fewRuns(
  all: readonly SortedRun[],
  spec: SortSpec,
  engine: Engine,
): Promise<SortedRun[]> {
  const runs = [...all];
  while (runs.length > MOST_RUNS_IN_A_MERGE) {
    const some = runs.splice(
      0,
      Math.min(MOST_RUNS_IN_A_MERGE, runs.length - MOST_RUNS_IN_A_MERGE + 1),
    );
    const bytes = some.reduce((sum, run) => sum + byteCount(run), 0);
    const writer = new RunWriter(engine.thread, spec, bytes);
    for (const chunk of mergeRuns({ runs: some }, spec, engine.thread)) {
      const view = viewFrom(chunk);
      for (let at = 0; at < chunk.length; at += sizeOf(view, at)) writer.add(view, at);
      await engine.pause();
    }
    runs.push(writer.finish());
  }
  return runs;
}

/** All the entries of some runs, in order. Each chunk lasts until the next is asked for. */
export async function* sortedChunks(
  all: readonly SortedRun[],
  sort: SortSpec,
  engine: Engine,
): AsyncGenerator<Uint8Array> {
  // A merge's buffers belong to its spec, and a join has two merges going at once.
  const spec = { ...sort };
  const runs = await fewRuns(all, spec, engine);
  for (const chunk of mergeRuns({ runs }, spec, engine.thread)) {
    yield chunk;
    await engine.pause();
  }
}

/** Cuts runs into ranges of about one size, in order, which threads can merge by themselves. */
export async function* rangesOf(
  runs: readonly SortedRun[],
  spec: SortSpec,
  engine: Engine,
): AsyncGenerator<KeyRange> {
  yield* keyRanges(await fewRuns(runs, spec, engine), spec);
}

function* keyRanges(runs: readonly SortedRun[], spec: SortSpec): Generator<KeyRange> {
  const length = markLengthOf(spec);
  const views = runs.map((run) => viewFrom(run.marks));
  const counts = runs.map(pageCount);
  // A range also reads the page before it in each run, so it must be long beside those.
  const pagesInARange = Math.max(LEAST_PAGES_IN_A_RANGE, 3 * runs.length);
  /** For each run, how many of its pages begin below the last cut. */
  let passed = runs.map(() => 0);
  const next = [...passed];
  const isBelow = (run: number, page: number, mark: DataView, at = 0): boolean =>
    page < counts[run] && compareBytes(views[run], page * length, mark, at, length) < 0;
  const takeLowestMark = (): Uint8Array | undefined => {
    let lowest = counts.findIndex((count, run) => next[run] < count);
    if (lowest < 0) return undefined;
    for (let run = lowest + 1; run < runs.length; run++) {
      if (isBelow(run, next[run], views[lowest], next[lowest] * length)) lowest = run;
    }
    return runs[lowest].marks.subarray(next[lowest] * length, ++next[lowest] * length);
  };

  for (let from: Uint8Array | undefined; ;) {
    for (let page = 0; page < pagesInARange; page++) takeLowestMark();
    const to = takeLowestMark()?.slice();
    // A cut must not part equal keys, if only the first of them is to be kept.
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
