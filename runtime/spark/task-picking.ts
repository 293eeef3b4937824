// Makes a picking join's pairs in key order, yet fails where a probe would.

import { JobError } from "../core/errors.ts";
import type { Executor } from "../core/pipeline.ts";
import { RowBuffer } from "../core/row-buffer.ts";
import { KEY_AT, SEQUENCE_LENGTH, sizeOf, viewFrom } from "../memory/entry.ts";
import type { LocalState } from "../memory/local-state.ts";
import { mergePicking } from "../operators/join/merge-picking.ts";
import type { JoinSpec } from "../operators/join/pairs.ts";
import { Picker, type Picking } from "../operators/join/picker.ts";
import type { PickingJoin } from "../operators/join/picking-join.ts";
import { sortedChunks } from "../operators/sort/key-ranges.ts";
import type { SortedRun } from "../operators/sort/runs.ts";
import { InvalidValueError } from "../scheduler/invalid-values.ts";
import { compareBytes, hexView } from "../values/text/bytes.ts";

/** A pair's place in a probe's order is the sequences of its two entries. */
const PLACE_LENGTH = 2 * SEQUENCE_LENGTH;

/** The error of a partition's earliest pair. */
export class PairFault extends Error {
  /** It is in hex, which sorts as the bytes do. */
  readonly place: string;

  constructor(cause: unknown, place: string) {
    super(undefined, { cause });
    this.place = place;
  }
}

/** With `until`, it gives only the pairs before that place. */
export async function* pickedPairs(
  join: PickingJoin,
  sides: readonly SortedRun[][],
  spec: JoinSpec,
  until: string | undefined,
  executor: Executor,
): AsyncGenerator<Uint8Array> {
  const state = join.stateOn(executor.thread);
  const [left, right] = sides.map((runs) => sortedChunks(runs, spec, state, executor));
  const picker = new PatientPicker(join.picking, spec, state);
  const kept = new RowBuffer();
  for await (const chunk of mergePicking(left, right, picker, spec, state)) {
    yield until ? pairsBefore(hexView(until), chunk, kept) : chunk;
  }
  const { fault } = picker;
  if (fault && (!until || fault.place < until)) throw fault;
}

function pairsBefore(place: DataView, chunk: Uint8Array, kept: RowBuffer): Uint8Array {
  const view = viewFrom(chunk);
  for (let at = 0; at < chunk.length; at += sizeOf(view, at)) {
    if (compareBytes(view, at + KEY_AT, place, 0, PLACE_LENGTH) < 0)
      kept.append(chunk.subarray(at, at + sizeOf(view, at)));
  }
  return kept.take();
}

/** Goes on past an error, since a later key may have an earlier row. */
class PatientPicker extends Picker {
  fault?: PairFault;
  private readonly sequenceAt: number;
  private left?: ArrayBufferLike;
  private right?: ArrayBufferLike;

  constructor(picking: Picking, spec: JoinSpec, state: LocalState) {
    super(picking, spec, state);
    this.sequenceAt = KEY_AT + spec.keyLength;
  }

  override lookAt(left: ArrayBufferLike, right: ArrayBufferLike): void {
    super.lookAt((this.left = left), (this.right = right));
  }

  override takes(leftAt: number, rightAt: number): boolean {
    try {
      return super.takes(leftAt, rightAt);
    } catch (error) {
      const { left, right } = this;
      const isInData = error instanceof JobError || error instanceof InvalidValueError;
      if (!isInData || !left || !right) throw error;
      const place = this.sequenceOf(left, leftAt) + this.sequenceOf(right, rightAt);
      if (!this.fault || place < this.fault.place) this.fault = new PairFault(error, place);
      this.isDone = true;
      return false;
    }
  }

  private sequenceOf(entries: ArrayBufferLike, at: number): string {
    return Buffer.from(entries, at + this.sequenceAt, SEQUENCE_LENGTH).toString("hex");
  }
}
