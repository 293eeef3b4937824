// Batches of joined rows.

import { Batch, type FieldInfo, MAX_BATCH_ROWS } from "../../core/batch.ts";
import type { InvalidValue } from "../../core/metrics.ts";
import type { ThreadContext } from "../../core/thread.ts";
import {
  KEY_AT,
  type KeyFunctions,
  newStarts,
  SEQUENCE_LENGTH,
  sizeOf,
} from "../../memory/entry.ts";
import type { LocalState } from "../../memory/local-state.ts";
import { invalidHandler, invalidValue, tryTest } from "../../scheduler/invalid-values.ts";

export interface JoinSpec {
  readonly keyLength: number;
  /** The entries of each side are all of one size. Only a `PickingJoin` allows 0, for any size. */
  readonly leftSize: number;
  readonly rightSize: number;
  /** Whether a side's rows without a match are kept. */
  readonly keepsLeft?: boolean;
  readonly keepsRight?: boolean;
  /** For each side whose fields slide, where an entry has its copy of the record. */
  readonly recordOffsets?: readonly number[];
  /** For each side that is a scan, its number in the statement. The join fills this in. */
  readonly scanIds?: readonly (number | undefined)[];
}

export type HashJoinSpec = JoinSpec & KeyFunctions;

/** Stands for a start when the row has no record of that side. */
export const MISSING = -1;

/** Joined rows: the batch of their left entries, with the batch of their right ones. */
export class Pairs extends Batch {
  readonly right: Batch;
  private readonly spec: JoinSpec;

  constructor(left: ArrayBufferLike, right: ArrayBufferLike, spec: JoinSpec, state: LocalState) {
    super(new Uint8Array(left));
    this.right = new Batch(new Uint8Array(right));
    this.spec = spec;
    const starts = state.local(Pairs, () => [newStarts(), newStarts()]);
    for (const [side, rows] of [this, this.right].entries()) {
      rows.starts = starts[side];
      rows.invalid = invalidHandler(rows, state.thread, (_, field) => this.locate(side, field));
    }
  }

  /** Makes invalid values read as NULL from now on, and passes them only to `report`. */
  reportTo(report: (value: InvalidValue) => void): void {
    for (const [side, rows] of [this, this.right].entries()) {
      rows.invalid = (field, at) => (
        report(invalidValue(rows, field, at, this.locate(side, field))),
        NaN
      );
    }
  }

  /** If a value is invalid because its record is missing, the other side's record is reported. */
  private locate(wanted: number, { carried }: FieldInfo) {
    const { row, spec } = this;
    const sides = [this, this.right];
    const side = sides[wanted].starts[row] === MISSING ? 1 - wanted : wanted;
    const { view, starts } = sides[side];
    const start = starts[row] + (spec.recordOffsets?.[side] ?? 0);
    const scan = spec.scanIds?.[side] ?? -1;
    IF_COMPUTED: if (carried && side === wanted) {
      const at = starts[row] + carried.originAt;
      const own = {
        scan: view.getInt32(at) === MISSING ? -1 : carried.scan,
        start: starts[row] + carried.recordAt,
      };
      IF_RULES: if (carried.offsetAt)
        own.start -= view.getInt32(starts[row] + carried.offsetAt, true);
      return { ...own, row, ...readOrigin(view, at) };
    }
    return { scan, row, start, ...readOrigin(view, starts[row] + KEY_AT + spec.keyLength) };
  }
}

/** Does what `tryTest` does, for a test that may read both sides. */
export function tryPairTest(
  test: (pairs: Pairs, thread: ThreadContext) => boolean,
  pairs: Pairs,
  thread: ThreadContext,
): boolean | undefined {
  const { right } = pairs;
  const { invalid } = right;
  right.invalid = (field, at) => pairs.invalid(field, at);
  const outcome = tryTest(test, pairs, thread);
  right.invalid = invalid;
  return outcome;
}

/** How many pairs make a batch of a megabyte or so. */
export function pairsInABatch({ leftSize, rightSize }: JoinSpec): number {
  return Math.min(MAX_BATCH_ROWS, Math.ceil((1 << 20) / (leftSize + rightSize)));
}

/** A side's entries use their record's origin as their sequence, so that errors can name it. */
export function writeOrigin(view: DataView, at: number, { file, firstRecord, row }: Batch): void {
  const record = firstRecord + row;
  view.setInt32(at, (file << 10) | (record / 2 ** 32));
  view.setInt32(at + 4, record);
}

export function readOrigin(view: DataView, at: number): { file: number; record: number } {
  const high = view.getInt32(at);
  return { file: high >>> 10, record: (high & 0x3ff) * 2 ** 32 + view.getUint32(at + 4) };
}

// A joined row can also be one entry: its two origins, which sort rows into the join's order,
// then its left entry and its right entry. The entry of a missing side has the size 0.

export const PAIR_KEY_LENGTH = SEQUENCE_LENGTH;
export const LEFT_ENTRY_AT = KEY_AT + 2 * SEQUENCE_LENGTH;

/** Reads a chunk of joined entries in batches. */
export function* pairBatches(
  chunk: Uint8Array,
  spec: JoinSpec,
  state: LocalState,
): Generator<Pairs> {
  const end = chunk.byteOffset + chunk.length;
  for (let at = chunk.byteOffset; at < end;) {
    const pairs = new Pairs(chunk.buffer, chunk.buffer, spec, state);
    const { view, starts, right } = pairs;
    for (; at < end && pairs.count < starts.length; pairs.count++) {
      const leftAt = at + LEFT_ENTRY_AT;
      at += sizeOf(view, at);
      const rightAt = at - spec.rightSize;
      starts[pairs.count] = sizeOf(view, leftAt) === 0 ? MISSING : leftAt;
      right.starts[pairs.count] = sizeOf(view, rightAt) === 0 ? MISSING : rightAt;
    }
    yield pairs;
  }
}
