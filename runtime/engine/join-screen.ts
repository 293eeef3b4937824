import { RowBuffer } from "../row-buffer.ts";
import type { Chunks } from "../run.ts";
import { copyWords } from "../values/text.ts";
import type { Engine } from "./engine.ts";
import { KEY_AT, viewFrom } from "./entry.ts";
import type { InvalidValue } from "./faults.ts";
import { JoinProbe } from "./join-probe.ts";
import type { JoinTable, TableBuilder } from "./join-table.ts";
import { mergePairs } from "./merge-pairs.ts";
import { keptPage, pagesOver, readPages, type Pages } from "./pages.ts";
import { pairBatches, readOrigin, type HashJoinSpec, type JoinSpec, type Pairs } from "./pairs.ts";
import { RecordSet } from "./record-set.ts";
import { addSample, newTally } from "./tally.ts";
import type { Thread } from "./thread.ts";

/** Generated code that reads all that the statement needs of each pair, and writes nothing. */
type ReadPairs = (pairs: Pairs, thread: Thread) => void;

/**
 * `--on-invalid skip` for a join. Which values of a record are needed depends on its partners, and
 * a skipped record must have had none. So the entries are held, and joined on trial until no more
 * invalid values are met. The join proper gets the entries that are left.
 */
export class JoinScreen {
  private readonly readPairs: ReadPairs;

  constructor(readPairs: ReadPairs) {
    this.readPairs = readPairs;
  }

  /** Like `mergePairs`. */
  async *mergePairs(
    leftChunks: Chunks,
    rightChunks: Chunks,
    spec: JoinSpec,
    engine: Engine,
  ): AsyncGenerator<Uint8Array> {
    const { thread } = engine;
    const trial = new Trial(this.readPairs, spec, engine);
    let right = await trial.hold(rightChunks);
    let left = await trial.hold(leftChunks);
    const merged = () => mergePairs(entriesOf(left), entriesOf(right), spec, thread);
    await trial.repeat(
      async function* () {
        for await (const chunk of merged()) yield* pairBatches(chunk, spec, thread);
      },
      async () => {
        left = await trial.keptPages(0, left);
        right = await trial.keptPages(1, right);
      },
    );
    yield* merged();
  }

  /** The two sides of a hash join. The table uses the buffer of `right`. */
  async hashSides(
    leftChunks: Chunks,
    right: Uint8Array,
    spec: HashJoinSpec,
    builder: TableBuilder,
    engine: Engine,
  ): Promise<{ left: Pages[]; table: JoinTable }> {
    const { thread } = engine;
    const trial = new Trial(this.readPairs, spec, engine);
    let table = await builder.build(right, engine);
    let left = await trial.hold(leftChunks);
    await trial.repeat(
      function* () {
        const probe = new JoinProbe(table, spec);
        for (const pages of left) yield* probe.probePages(pages, thread);
        yield* probe.unmatched(thread);
      },
      async () => {
        left = await trial.keptPages(0, left);
        const kept = trial.compact(1, table.entries);
        if (kept.length < table.entries.length) table = await builder.build(kept, engine);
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
  private readonly engine: Engine;

  constructor(readPairs: ReadPairs, spec: JoinSpec, engine: Engine) {
    this.readPairs = readPairs;
    this.spec = spec;
    this.engine = engine;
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

  /** Keeps a side's entries in memory while the budget lasts, and then in the spill file. */
  async hold(chunks: Chunks): Promise<Pages[]> {
    const held: Pages[] = [];
    for await (const chunk of chunks) held.push(keptPage(chunk, this.engine.thread));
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
          kept.push(isSpilled ? keptPage(rest, this.engine.thread) : pagesOver(rest));
        }
      }
      await this.engine.pause();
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
    const { engine } = this;
    const tally = newTally();
    const onInvalid = (value: InvalidValue): void => {
      if (!this.skipped[value.side].add(value.file, value.record)) return;
      tally.invalidValues++;
      addSample(tally, value);
    };
    for await (const pairs of batches) {
      pairs.reportTo(onInvalid);
      this.readPairs(pairs, engine.thread);
      await engine.pause();
    }
    engine.count(tally);
    return tally.invalidValues > 0;
  }
}

function* entriesOf(held: readonly Pages[]): Generator<Uint8Array> {
  const buffer = new RowBuffer();
  for (const pages of held) yield* readPages(pages, buffer);
}
