import type { Piece } from "../input/source.ts";
import { RowBuffer } from "../row-buffer.ts";
import type { Settings } from "../run.ts";
import { MEGABYTE } from "./budget.ts";
import { emit, type Emitter } from "./emit.ts";
import type { Engine } from "./engine.ts";
import { JoinProbe } from "./join-probe.ts";
import type { JoinScreen } from "./join-screen.ts";
import { INDEX_BYTES, TableBuilder, type JoinTable } from "./join-table.ts";
import { rangesOf, sortedChunks } from "./key-ranges.ts";
import { mergePairs } from "./merge-pairs.ts";
import { mergeRuns, type KeyRange } from "./merge.ts";
import type { Pages } from "./pages.ts";
import {
  PAIR_KEY_LENGTH,
  pairBatches,
  type HashJoinSpec,
  type JoinSpec,
  type Pairs,
} from "./pairs.ts";
import { consumeBatch, type Assignment, type Consumer, type Feed } from "./phase.ts";
import type { Batch } from "../batch.ts";
import type { SortedRun, SortSpec } from "./runs.ts";
import type { Scan } from "./scan.ts";
import { chunksOf } from "./schedule.ts";
import { Sorter } from "./sorter.ts";
import { claimMemory } from "./spill.ts";
import type { Thread } from "./thread.ts";

/** A source, and the generated code that makes its entries. */
export type JoinSide = readonly [Scan, Consumer<Batch, RowBuffer>];

export type JoinTask =
  | { readonly kind: "probe"; readonly table: JoinTable; readonly piece: Piece }
  | { readonly kind: "screened"; readonly table: JoinTable; readonly pages: Pages }
  | { readonly kind: "unmatched"; readonly table: JoinTable }
  | { readonly kind: "sorted"; readonly range: KeyRange };

export const PAIR_ORDER: SortSpec = { keyLength: PAIR_KEY_LENGTH };

/**
 * A hash join. If the right side outgrows the budget, both sides are sorted and merged instead,
 * and the pairs are sorted back into the order that the hash join would have given.
 */
export class Join implements Feed<JoinTask, Pairs> {
  readonly scans: readonly [Scan, Scan];
  readonly left: Emitter;
  readonly right: Emitter;
  readonly spec: HashJoinSpec;
  readonly builder: TableBuilder;
  readonly sequential: boolean;
  /** Present if an invalid value can be met after the join. */
  readonly screen?: JoinScreen;

  constructor(left: JoinSide, right: JoinSide, spec: HashJoinSpec, screen?: JoinScreen) {
    this.screen = screen;
    this.scans = [left[0], right[0]];
    this.left = emit(...left);
    this.right = emit(...right);
    this.spec = spec;
    this.builder = new TableBuilder(this.right.name, spec);
    this.sequential = this.left.sequential;
  }

  async *tasks(engine: Engine, isSequential: boolean): AsyncGenerator<Assignment<JoinTask>> {
    const [leftScan] = this.scans;
    leftScan.prepare(engine, isSequential);
    const right = await this.collectRight(engine);
    if (!(right instanceof Uint8Array)) return yield* this.sortedTasks(right, engine);
    const screen = screenInUse(this, engine.thread.settings);
    const screened = await screen?.hashSides(
      chunksOf(this.left, engine),
      right,
      this.spec,
      this.builder,
      engine,
    );
    const table = screened?.table ?? (await this.builder.build(right, engine));
    if (screened) {
      for (const pages of screened.left) yield { task: { kind: "screened", table, pages } };
    } else {
      for await (const lease of leftScan.tasks(engine, isSequential)) {
        yield { ...lease, task: { kind: "probe", table, piece: lease.task } };
      }
    }
    if (this.spec.keepsRight) yield { task: { kind: "unmatched", table }, followsAll: true };
  }

  *batches(task: JoinTask, thread: Thread): Generator<Pairs> {
    if (task.kind === "sorted") {
      for (const chunk of mergeRuns(task.range, PAIR_ORDER, thread)) {
        yield* pairBatches(chunk, this.spec, thread);
      }
      return;
    }
    const { index, entries } = thread.local(this, () => ({
      index: new JoinProbe(task.table, this.spec),
      entries: new RowBuffer(),
    }));
    if (task.kind === "unmatched") return yield* index.unmatched(thread);
    if (task.kind === "screened") return yield* index.probePages(task.pages, thread);
    for (const records of this.scans[0].batches(task.piece, thread)) {
      try {
        records.row = 0;
        consumeBatch(this.left, records, entries, thread);
      } finally {
        // The records before a bad key are joined first, since one may hold an earlier fault.
        yield* index.probe(entries.take(), thread);
      }
    }
  }

  /** The right side's entries: in one buffer if they fit, and else as sorted runs. */
  private async collectRight(engine: Engine): Promise<Uint8Array | SortedRun[]> {
    const { thread } = engine;
    const { rightSize } = this.spec;
    const room = Math.min(thread.budget.kept, 2000 * MEGABYTE);
    const mostRows = Math.floor(room / (rightSize + INDEX_BYTES));
    const entries = new RowBuffer();
    let sorter: Sorter | undefined;
    for await (const chunk of chunksOf(this.right, engine)) {
      if (!sorter && entries.end + chunk.length > mostRows * rightSize) {
        claimMemory(thread, entries.end);
        sorter = new Sorter(thread, this.spec);
        const step = Math.ceil(chunk.length / rightSize) * rightSize;
        for (let at = 0; at < entries.end; at += step) {
          sorter.addAll(entries.bytes.subarray(at, Math.min(entries.end, at + step)));
          await engine.pause();
        }
      }
      if (sorter) sorter.addAll(chunk);
      else append(entries, chunk, mostRows * rightSize);
    }
    if (sorter) return sorter.finish();
    claimMemory(thread, (entries.end / rightSize) * (rightSize + INDEX_BYTES));
    return entries.take();
  }

  private async *sortedTasks(
    right: SortedRun[],
    engine: Engine,
  ): AsyncGenerator<Assignment<JoinTask>> {
    const { thread } = engine;
    const left = new Sorter(thread, this.spec);
    let fault: Error | undefined;
    try {
      for await (const chunk of chunksOf(this.left, engine)) left.addAll(chunk);
    } catch (error) {
      fault = error as Error;
    }
    const spec = { ...this.spec, keepsRight: this.spec.keepsRight && !fault };
    const pairs = new Sorter(thread, PAIR_ORDER);
    for await (const chunk of pairsOfRuns(
      left.finish(),
      right,
      { spec, screen: this.screen },
      engine,
    )) {
      pairs.addAll(chunk);
      await engine.pause();
    }
    for await (const range of rangesOf(pairs.finish(), PAIR_ORDER, engine)) {
      yield { task: { kind: "sorted", range } };
    }
    if (fault) throw fault;
  }
}

/** Past its first megabyte, the buffer takes all its room at once: only what is touched costs. */
function append(entries: RowBuffer, chunk: Uint8Array, room: number): void {
  if (entries.end + chunk.length > MEGABYTE) entries.reserve(room - entries.end);
  entries.append(chunk);
}

interface Screened {
  readonly spec: JoinSpec;
  readonly screen?: JoinScreen;
}

function screenInUse({ screen }: Screened, { onInvalid }: Settings): JoinScreen | undefined {
  return onInvalid === "skip" ? screen : undefined;
}

/** Joins the sorted runs of two sides, in the order of their keys. */
export function pairsOfRuns(
  left: readonly SortedRun[],
  right: readonly SortedRun[],
  join: Screened,
  engine: Engine,
): AsyncGenerator<Uint8Array> {
  const [lefts, rights] = [left, right].map((runs) => sortedChunks(runs, join.spec, engine));
  return pairsOfSorted(lefts, rights, join, engine);
}

/** Likewise for two streams of entries. */
export function pairsOfSorted(
  left: AsyncGenerator<Uint8Array>,
  right: AsyncGenerator<Uint8Array>,
  join: Screened,
  engine: Engine,
): AsyncGenerator<Uint8Array> {
  const { spec } = join;
  const screen = screenInUse(join, engine.thread.settings);
  return (
    screen?.mergePairs(left, right, spec, engine) ?? mergePairs(left, right, spec, engine.thread)
  );
}
