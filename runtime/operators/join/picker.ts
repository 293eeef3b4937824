// Picks a left row's matches from the right rows that have its key.

import { JobError } from "../../core/errors.ts";
import type { ThreadContext } from "../../core/thread.ts";
import type { LocalState } from "../../memory/local-state.ts";
import { SKIP_RECORD } from "../../scheduler/invalid-values.ts";
import { type JoinSpec, Pairs } from "./pairs.ts";

/** What a join asks of a pair beside equal keys. */
export interface Picking {
  /** Generated code that tests the current pair. */
  readonly isMatch?: (pairs: Pairs, thread: ThreadContext) => boolean;
  /** How many of a left row's matches are passed over, and how many are then taken. */
  readonly offset?: number;
  readonly most?: number;
  /** Set if a left row that has a match is dropped. */
  readonly isAnti?: boolean;
  /** Set if a second match stops the job, since the right side is this subquery. */
  readonly subquery?: string;
}

/** One thread's state. It is offered the right entries of one left entry, in their order. */
export class Picker {
  /** Whether the left entry needs no more offers. */
  isDone = false;
  private readonly picking: Picking;
  private readonly spec: JoinSpec;
  private readonly state: LocalState;
  private readonly most: number;
  /** How many matches it has taken. It is negative while it passes over some. */
  private taken = 0;
  private isSkipped = false;
  private pair?: Pairs;

  constructor(picking: Picking, spec: JoinSpec, state: LocalState) {
    this.picking = picking;
    this.spec = spec;
    this.state = state;
    this.most = picking.most ?? Infinity;
  }

  /** Whether the left entry is a row without a right one, after all its offers. */
  get standsAlone(): boolean {
    return this.taken <= 0 && !!this.spec.keepsLeft && !this.isSkipped;
  }

  /** Whether the last pair is right only if no other is taken. */
  get isProvisional(): boolean {
    return this.taken > 0 && this.picking.subquery !== undefined;
  }

  /** Tells which buffers the next entries are in. */
  lookAt(left: ArrayBufferLike, right: ArrayBufferLike): void {
    const { pair } = this;
    const isSame = pair?.bytes.buffer === left && pair.right.bytes.buffer === right;
    if (this.picking.isMatch && !isSame) this.newPair(left, right);
  }

  private newPair(left: ArrayBufferLike, right: ArrayBufferLike): void {
    this.pair = new Pairs(left, right, this.spec, this.state);
    for (const rows of [this.pair, this.pair.right]) rows.starts = new Int32Array(1);
    const { invalid } = this.pair;
    this.pair.invalid = (field, at) => {
      // Under `--on-invalid skip`, this throws, and the left record is gone.
      this.isSkipped = true;
      const value = invalid(field, at);
      this.isSkipped = false;
      return value;
    };
  }

  begin(): void {
    this.taken = 0 - (this.picking.offset ?? 0);
    this.isDone = this.most === 0;
    this.isSkipped = false;
  }

  /** Whether a pair is a row of the result. */
  takes(leftAt: number, rightAt: number): boolean {
    const { pair, picking } = this;
    if ((pair && !this.isMatch(pair, leftAt, rightAt)) || ++this.taken <= 0) return false;
    if (this.taken > 1 && picking.subquery) {
      throw new JobError(
        `the subquery ${picking.subquery} stands for one value, but gives more than one row`,
        ["narrow its WHERE, take MIN or MAX of its column, or add ORDER BY and LIMIT 1"],
      );
    }
    this.isDone = this.taken >= this.most;
    return !picking.isAnti;
  }

  private isMatch(pair: Pairs, leftAt: number, rightAt: number): boolean {
    pair.starts[0] = leftAt;
    pair.right.starts[0] = rightAt;
    const { metrics } = this.state.thread;
    const counted = metrics.invalidValues;
    try {
      return !!this.picking.isMatch?.(pair, this.state.thread);
    } catch (error) {
      if (error !== SKIP_RECORD) throw error;
      this.isDone = this.isSkipped;
      return false;
    } finally {
      // A batch counts a field once for each row, and here every pair is row 0.
      if (metrics.invalidValues > counted) this.newPair(pair.bytes.buffer, pair.right.bytes.buffer);
    }
  }
}
