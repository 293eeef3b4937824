// Finds the invalid records that a join must skip.

import type { Chunks } from "../../core/job.ts";
import { addSample, newMetrics, type InvalidValue } from "../../core/metrics.ts";
import type { Executor } from "../../core/pipeline.ts";
import { RowBuffer } from "../../core/row-buffer.ts";
import type { ThreadContext } from "../../core/thread.ts";
import { KEY_AT, viewFrom } from "../../memory/entry.ts";
import type { LocalState } from "../../memory/local-state.ts";
import { pagesOver, readPages, retainedPage, type Pages } from "../../memory/pages.ts";
import { copyWords } from "../../values/text/bytes.ts";
import type { JoinTable, TableBuilder } from "./build.ts";
import { mergePairs } from "./merge-pairs.ts";
import { pairBatches, readOrigin, type JoinSpec, type Pairs } from "./pairs.ts";
import { JoinProbe } from "./probe.ts";
import { RecordSet } from "./record-set.ts";

/** Generated code that reads all that the statement needs of each pair, and writes nothing. */
type ReadPairs = (pairs: Pairs, thread: ThreadContext) => void;

/**
 * Carries out `--on-invalid skip` for a join. Which of a record's values are read depends on the
 * records that it matches, yet a skipped record must match nothing. So the entries are retained and
 * joined on trial until no more invalid values are met. The real join gets those that remain.
 */
export class SkipPass {
  private readonly readPairs: ReadPairs;

  constructor(readPairs: ReadPairs) {
    this.readPairs = readPairs;
  }

  /** Does what the function `mergePairs` does, without the skipped records. */
  async *mergePairs(
    leftChunks: Chunks,
    rightChunks: Chunks,
    spec: JoinSpec,
    state: LocalState,
    executor: Executor,
  ): AsyncGenerator<Uint8Array> {
    const trial = new Trial(this.readPairs, spec, state, executor);
    let right = await trial.hold(rightChunks);
    let left = await trial.hold(leftChunks);
    const merged = () => mergePairs(entriesOf(left), entriesOf(right), spec, state);
    await trial.repeat(
      async function* () {
        for await (const chunk of merged()) yield* pairBatches(chunk, spec, state);
      },
      async () => {
        left = await trial.keptPages(0, left);
        right = await trial.keptPages(1, right);
      },
    );
    yield* merged();
  }

  /**
   * Gives both sides of a hash join without the skipped records. The table uses `right`'s buffer.
   */
  async hashSides(
    leftChunks: Chunks,
    right: Uint8Array,
    builder: TableBuilder,
    state: LocalState,
    executor: Executor,
  ): Promise<{ left: Pages[]; table: JoinTable }> {
    const { spec } = builder;
    const trial = new Trial(this.readPairs, spec, state, executor);
    let table = await builder.build(right, executor);
    let left = await trial.hold(leftChunks);
    await trial.repeat(
      function* () {
        const probe = new JoinProbe(table, spec);
        for (const pages of left) yield* probe.probePages(pages, state);
        yield* probe.unmatched(state);
      },
      async () => {
        left = await trial.keptPages(0, left);
        const kept = trial.compact(1, table.entries);
        if (kept.length < table.entries.length) table = await builder.build(kept, executor);
        table.matched.fill(0);
      },
    );
    return { left, table };
  }
}

/** Finds the records of one join that are to be skipped, and takes their entries out. */
class Trial {
  private readonly skipped = [new RecordSet(), new RecordSet()];
  private readonly readPairs: ReadPairs;
  private readonly spec: JoinSpec;
  private readonly state: LocalState;
  private readonly executor: Executor;

  constructor(readPairs: ReadPairs, spec: JoinSpec, state: LocalState, executor: Executor) {
    this.state = state;
    this.readPairs = readPairs;
    this.spec = spec;
    this.executor = executor;
  }

  /** In an outer join a skipped record leaves its partners unmatched, and so makes new rows to try. */
  async repeat(
    pairs: () => AsyncIterable<Pairs> | Iterable<Pairs>,
    removeSkipped: () => Promise<void>,
  ): Promise<void> {
    const { keepsLeft, keepsRight } = this.spec;
    while (await this.findsMore(pairs())) {
      await removeSkipped();
      if (!keepsLeft && !keepsRight) return;
    }
  }

  /** Retains a side's entries in memory while the budget lasts, and then in the spill file. */
  async hold(chunks: Chunks): Promise<Pages[]> {
    const held: Pages[] = [];
    for await (const chunk of chunks) held.push(retainedPage(chunk, this.state));
    return held;
  }

  async keptPages(side: number, held: readonly Pages[]): Promise<Pages[]> {
    if (this.skipped[side].size === 0) return [...held];
    const buffer = new RowBuffer();
    const kept: Pages[] = [];
    for (const pages of held) {
      for (const chunk of readPages(pages, buffer)) {
        const rest = this.compact(side, chunk);
        if (rest.length === chunk.length) kept.push(pages);
        else if (rest.length > 0) {
          const isSpilled = typeof pages.home === "number";
          kept.push(isSpilled ? retainedPage(rest, this.state) : pagesOver(rest));
        }
      }
      await this.executor.pause();
    }
    return kept;
  }

  /** Moves the entries that are not skipped to the start of their buffer, and gives that part. */
  compact(side: number, entries: Uint8Array): Uint8Array {
    const view = viewFrom(entries);
    const size = side === 0 ? this.spec.leftSize : this.spec.rightSize;
    let end = 0;
    for (let at = 0; at < entries.length; at += size) {
      const { file, record } = readOrigin(view, at + KEY_AT + this.spec.keyLength);
      if (this.skipped[side].has(file, record)) continue;
      if (end < at) copyWords(view, at, view, end, size);
      end += size;
    }
    return entries.subarray(0, end);
  }

  private async findsMore(batches: AsyncIterable<Pairs> | Iterable<Pairs>): Promise<boolean> {
    const { executor } = this;
    const metrics = newMetrics();
    const onInvalid = (value: InvalidValue): void => {
      const side = value.scan === this.spec.scanIds?.[1] ? 1 : 0;
      if (!this.skipped[side].add(value.file, value.record)) return;
      metrics.invalidValues++;
      addSample(metrics, value);
    };
    for await (const pairs of batches) {
      pairs.reportTo(onInvalid);
      this.readPairs(pairs, executor.thread);
      await executor.pause();
    }
    executor.count(metrics);
    return metrics.invalidValues > 0;
  }
}

function* entriesOf(held: readonly Pages[]): Generator<Uint8Array> {
  const buffer = new RowBuffer();
  for (const pages of held) yield* readPages(pages, buffer);
}
