// The join for subqueries, and for outer joins on more than keys.

import type { Executor } from "../../core/pipeline.ts";
import { wordsOf } from "../../memory/entry.ts";
import type { LocalState } from "../../memory/local-state.ts";
import { VECTOR_SIZE } from "../vectors.ts";
import type { JoinTable } from "./build.ts";
import { HashJoin } from "./hash-join.ts";
import type { JoinInput } from "./join.ts";
import { mergePicking } from "./merge-picking.ts";
import { type HashJoinSpec, type JoinSpec, MISSING, Pairs, pairsInABatch } from "./pairs.ts";
import { Picker, type Picking } from "./picker.ts";
import { JoinProbe } from "./probe.ts";

/** A hash join that picks among the pairs with equal keys. Its left entries may vary in size. */
export class PickingJoin extends HashJoin {
  readonly picking: Picking;

  constructor(left: JoinInput, right: JoinInput, spec: HashJoinSpec, picking: Picking) {
    super(left, right, spec);
    this.picking = picking;
  }

  override newProbe(table: JoinTable): JoinProbe {
    return new PickingProbe(table, this.spec, this.picking);
  }

  protected override mergeStreams(
    left: AsyncGenerator<Uint8Array>,
    right: AsyncGenerator<Uint8Array>,
    executor: Executor,
    spec: JoinSpec = this.spec,
  ): AsyncGenerator<Uint8Array> {
    const state = this.stateOn(executor.thread);
    return mergePicking(left, right, new Picker(this.picking, spec, state), spec, state);
  }
}

class PickingProbe extends JoinProbe {
  private readonly picking: Picking;

  constructor(table: JoinTable, spec: HashJoinSpec, picking: Picking) {
    super(table, spec);
    this.picking = picking;
  }

  override *probe(chunk: Uint8Array, state: LocalState): Generator<Pairs> {
    const { spec } = this;
    const picker = state.local(this, () => new Picker(this.picking, spec, state));
    const words = wordsOf(chunk);
    const newPairs = (): Pairs => new Pairs(chunk.buffer, this.words.buffer, spec, state);
    picker.lookAt(chunk.buffer, this.words.buffer);
    picker.begin();
    let pairs = newPairs();
    try {
      for (let first = 0; first < chunk.length;) {
        // Keys are looked up many at a time only if their entries lie at equal distances.
        const size = words[first >> 2];
        const count =
          spec.leftSize === 0 ? 1 : Math.min(VECTOR_SIZE, (chunk.length - first) / size);
        this.find(words, first, count);
        for (this.row = 0; !this.pick(picker, pairs, first, size, count);) {
          const full = pairs;
          pairs = newPairs();
          yield full;
        }
        first += count * size;
      }
    } catch (error) {
      // The rows before an error are still given, but not a value that may be one of several.
      if (picker.isProvisional) pairs.count--;
      yield pairs;
      throw error;
    }
    yield pairs;
  }

  /** Adds the pairs of some left entries. It gives false if the batch is full before the last. */
  private pick(picker: Picker, pairs: Pairs, first: number, size: number, count: number): boolean {
    const { found, words, spec } = this;
    const [lefts, rights] = [pairs.starts, pairs.right.starts];
    const most = pairsInABatch(spec);
    for (let { row } = this; row < count;) {
      if (pairs.count === most && !picker.isProvisional) return ((this.row = row), false);
      const left = first + row * size;
      const match = picker.isDone ? MISSING : found[row];
      if (match === MISSING ? picker.standsAlone : picker.takes(left, match)) {
        lefts[pairs.count] = left;
        rights[pairs.count++] = match;
        if (spec.keepsRight && match !== MISSING) this.table.matched[match / spec.rightSize] = 1;
      }
      if (match !== MISSING) found[row] = words[match >> 2];
      else {
        picker.begin();
        row++;
      }
    }
    return true;
  }
}
