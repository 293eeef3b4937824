// The ancestors of the current record.

import { Batch, SLACK } from "../../core/batch.ts";
import type { Morsel, SavedLineage, SavedRecord } from "../../core/reader.ts";
import { asBuffer, viewOf } from "../files/buffers.ts";

declare module "../../core/batch.ts" {
  interface Batch {
    /** Only a reader that `withAncestors` has made sets this. */
    lineage: Lineage;
  }
}

const ABSENT = -1;
const NO_BYTES = /* @__PURE__ */ new Uint8Array(SLACK);

/** The nearest earlier record of one type. Decoders read it as a batch of one row. */
export class Ancestor extends Batch {
  declare bytes: Uint8Array;
  declare view: DataView;
  at = 0;
  /** It is negative if there is no such record. */
  length = ABSENT;
  countsFrom?: Morsel;

  /** Makes the record at `at` in some bytes this ancestor. */
  point(bytes: Uint8Array, view: DataView, at: number, length: number): void {
    this.bytes = bytes;
    this.view = view;
    this.at = at;
    this.length = length;
  }

  /** Copies the record, so that it outlasts the bytes that it was in. */
  copy(record = this.bytes.subarray(this.at, this.at + this.length)): void {
    const bytes = new Uint8Array(record.length + SLACK);
    bytes.set(record);
    this.point(bytes, viewOf(bytes), 0, record.length);
  }

  save(): SavedRecord | null {
    const { bytes, at, length, firstRecord: number, countsFrom } = this;
    if (length < 0) return null;
    return { number, countsFrom, base64: asBuffer(bytes).toString("base64", at, at + length) };
  }
}

export interface LineageSpec {
  /** The number of each level's type, from the root down. */
  readonly types: readonly number[];
  readonly lrecl: number;
  /** Counts the records before a morsel. It is slow, so only an error asks. */
  recordsBefore(morsel: Morsel): number;
}

/** The record of each level above the type that a scan reads, from the root down. */
export class Lineage {
  readonly ancestors: readonly Ancestor[];
  /** For each record type, its level, or -1. */
  private readonly levels: Int32Array;
  private readonly spec: LineageSpec;
  private records = new Batch(NO_BYTES);
  private countsFrom?: Morsel;

  constructor(spec: LineageSpec, saved: SavedLineage = []) {
    const { types } = (this.spec = spec);
    this.levels = new Int32Array(Math.max(...types) + 1).fill(ABSENT);
    this.ancestors = types.map((type, level) => {
      this.levels[type] = level;
      return this.restore(saved[level]);
    });
  }

  levelOf(type: number): number {
    return type < this.levels.length ? this.levels[type] : ABSENT;
  }

  /** Starts on a batch of a morsel. */
  enter(records: Batch, morsel: Morsel): void {
    this.countsFrom = records.recordsBefore && morsel;
    this.records = records;
    records.lineage = this;
  }

  /** Is told the type of the batch's current record. A record ends all its earlier descendants. */
  meet(type: number): void {
    const level = this.levelOf(type);
    if (level < 0) return;
    const { ancestors, records } = this;
    const { bytes, view, row, starts, lengths } = records;
    const { lrecl } = this.spec;
    const own = ancestors[level];
    if (starts.length === 0) own.point(bytes, view, row * lrecl, lrecl);
    else own.point(bytes, view, starts[row], lengths[row]);
    own.firstRecord = records.firstRecord + row;
    own.countsFrom = this.countsFrom;
    for (let below = level + 1; below < ancestors.length; below++) ancestors[below].length = ABSENT;
  }

  /** Ends a batch, whose bytes may then be overwritten. */
  leave(): void {
    for (const one of this.ancestors)
      if (one.length >= 0 && one.bytes === this.records.bytes) one.copy();
  }

  save(): SavedLineage {
    return this.ancestors.map((one) => one.save());
  }

  private restore(saved: SavedRecord | null | undefined): Ancestor {
    const one = new Ancestor(NO_BYTES);
    if (saved) one.copy(Buffer.from(saved.base64, "base64"));
    one.firstRecord = saved?.number ?? 0;
    one.countsFrom = saved?.countsFrom;
    // An invalid value counts against the row that needs it, but is reported where it is.
    one.invalid = (field, at) => {
      const bytes = one.bytes.slice(at, at + field.length);
      const record =
        one.firstRecord + (one.countsFrom ? this.spec.recordsBefore(one.countsFrom) : 0);
      const ancestor = { record, offset: field.slides ? at - one.at : field.offset, bytes };
      return this.records.invalid({ ...field, ancestor }, at);
    };
    return one;
  }
}
