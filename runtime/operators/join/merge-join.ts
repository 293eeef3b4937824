// The merge join operator.

import type { Executor, Source } from "../../core/pipeline.ts";
import type { Lease } from "../../core/reader.ts";
import type { ThreadContext } from "../../core/thread.ts";
import { sortedChunks } from "../sort/key-ranges.ts";
import { Sorter } from "../sort/sorter.ts";
import { BaseJoin } from "./join.ts";
import { pairBatches, type JoinSpec, type Pairs } from "./pairs.ts";

export interface MergeJoinSpec extends JoinSpec {
  /** Whether the right keys are translated, and so may not ascend though their records do. */
  readonly sortsRight?: boolean;
}

/** Joins two sources that ascend by their keys. Both stream, on one thread. */
export class MergeJoin extends BaseJoin<MergeJoinSpec> implements Source<Uint8Array, Pairs> {
  readonly sequential = true;

  async *tasks(executor: Executor): AsyncGenerator<Lease<Uint8Array>> {
    let rights = this.entriesOf(this.right, executor);
    if (this.spec.sortsRight) {
      const state = this.stateOn(executor.thread);
      const sorter = new Sorter(state, this.spec);
      for await (const chunk of rights) sorter.addAll(chunk);
      rights = sortedChunks(sorter.finish(), this.spec, state, executor);
    }
    const lefts = this.entriesOf(this.left, executor);
    for await (const task of this.mergeStreams(lefts, rights, executor)) yield { task };
  }

  batches(chunk: Uint8Array, thread: ThreadContext): Iterable<Pairs> {
    return pairBatches(chunk, this.spec, this.stateOn(thread));
  }
}
