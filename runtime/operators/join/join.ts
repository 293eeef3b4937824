// What both kinds of join share.

import type { Batch } from "../../core/batch.ts";
import type { Consumer, Executor, OutputPipeline, Source } from "../../core/pipeline.ts";
import type { RowBuffer } from "../../core/row-buffer.ts";
import type { ThreadContext } from "../../core/thread.ts";
import { KEY_AT, sizeOf, viewFrom } from "../../memory/entry.ts";
import { localStateOf, type LocalState } from "../../memory/local-state.ts";
import { finishSinks, releaseOperator } from "../../scheduler/collect.ts";
import { outputPipeline } from "../../scheduler/output-sink.ts";
import { Sequence } from "../sequence.ts";
import { sortedChunks } from "../sort/key-ranges.ts";
import type { SortedRun } from "../sort/runs.ts";
import { mergePairs } from "./merge-pairs.ts";
import type { JoinSpec } from "./pairs.ts";
import type { SkipPass } from "./skip-pass.ts";

/** A source, and the generated code that makes an entry of each of its rows. */
export type JoinInput = readonly [Source, Consumer<never, RowBuffer>];

/** What the hash join and the merge join share: two inputs that give entries, and a merge of them. */
export abstract class BaseJoin<Spec extends JoinSpec> {
  readonly left: OutputPipeline;
  readonly right: OutputPipeline;
  readonly spec: Spec;
  /** It is present if an invalid value can be met after the join. */
  readonly skipPass?: SkipPass;

  constructor(left: JoinInput, right: JoinInput, spec: Spec, skipPass?: SkipPass) {
    [this.left, this.right] = [left, right].map(([source, write]) =>
      outputPipeline(source, write as Consumer<Batch, RowBuffer>),
    );
    this.spec = { ...spec, scanIds: [left[0].scanId, right[0].scanId] };
    this.skipPass = skipPass;
  }

  stateOn(thread: ThreadContext): LocalState {
    return localStateOf(this.right.name, thread);
  }

  async close(executor: Executor): Promise<void> {
    await this.left.source.close?.(executor);
    await releaseOperator(this.right.name, executor);
  }

  /** Joins the sorted runs of the two sides. It gives chunks of pairs, in the order of their keys. */
  mergeRuns(
    left: readonly SortedRun[],
    right: readonly SortedRun[],
    executor: Executor,
    spec: JoinSpec = this.spec,
  ): AsyncGenerator<Uint8Array> {
    const state = this.stateOn(executor.thread);
    const [lefts, rights] = [left, right].map((runs) => sortedChunks(runs, spec, state, executor));
    return this.mergeStreams(lefts, rights, executor, spec);
  }

  protected mergeStreams(
    left: AsyncGenerator<Uint8Array>,
    right: AsyncGenerator<Uint8Array>,
    executor: Executor,
    spec: JoinSpec = this.spec,
  ): AsyncGenerator<Uint8Array> {
    const state = this.stateOn(executor.thread);
    const skipPass = this.skipPassFor(executor);
    if (skipPass) return skipPass.mergePairs(left, right, spec, state, executor);
    return mergePairs(left, right, spec, state);
  }

  protected skipPassFor({ run }: Executor): SkipPass | undefined {
    return run.settings.onInvalid === "skip" ? this.skipPass : undefined;
  }

  /** Runs an input. A scan's entries have their records' numbers, and others are numbered here. */
  protected async *entriesOf(
    input: OutputPipeline,
    executor: Executor,
  ): AsyncGenerator<Uint8Array> {
    const sequence = new Sequence();
    for await (const chunk of executor.stream(input)) {
      const view = viewFrom(chunk);
      if (input.source.scanId === undefined) {
        for (let at = 0; at < chunk.length; at += sizeOf(view, at))
          sequence.write(view, at + KEY_AT + this.spec.keyLength);
      }
      yield chunk;
    }
    await finishSinks(input, executor);
  }
}
