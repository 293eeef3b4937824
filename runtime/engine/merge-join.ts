import type { Lease } from "../input/source.ts";
import { emit, type Emitter } from "./emit.ts";
import type { Engine } from "./engine.ts";
import type { JoinScreen } from "./join-screen.ts";
import { pairsOfSorted, type JoinSide } from "./join.ts";
import { sortedChunks } from "./key-ranges.ts";
import { pairBatches, type JoinSpec, type Pairs } from "./pairs.ts";
import type { Feed } from "./phase.ts";
import { chunksOf } from "./schedule.ts";
import { Sorter } from "./sorter.ts";
import type { Thread } from "./thread.ts";

export interface MergeJoinSpec extends JoinSpec {
  /** Whether the right keys are translated, and so may not ascend though their records do. */
  readonly sortsRight?: boolean;
}

/** The join of two NOSORT sources, which streams. */
export class MergeJoin implements Feed<Uint8Array, Pairs> {
  readonly sequential = true;
  readonly left: Emitter;
  readonly right: Emitter;
  readonly spec: MergeJoinSpec;
  readonly screen?: JoinScreen;

  constructor(left: JoinSide, right: JoinSide, spec: MergeJoinSpec, screen?: JoinScreen) {
    this.screen = screen;
    this.left = emit(...left);
    this.right = emit(...right);
    this.spec = spec;
  }

  async *tasks(engine: Engine): AsyncGenerator<Lease<Uint8Array>> {
    const { spec } = this;
    let rights = chunksOf(this.right, engine);
    if (spec.sortsRight) {
      const sorter = new Sorter(engine.thread, spec);
      for await (const chunk of rights) sorter.addAll(chunk);
      rights = sortedChunks(sorter.finish(), spec, engine);
    }
    const lefts = chunksOf(this.left, engine);
    for await (const task of pairsOfSorted(lefts, rights, this, engine)) yield { task };
  }

  batches(chunk: Uint8Array, thread: Thread): Iterable<Pairs> {
    return pairBatches(chunk, this.spec, thread);
  }
}
