// The ancestors of the current record.

import { Batch, SLACK } from "../../core/batch.ts";
import type { SavedLineage, SavedRecord } from "../../core/reader.ts";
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

  /** Makes the record at `at` in some bytes this ancestor. */
  point({ bytes, view }: Pick<Batch, "bytes" | "view">, at: number, length: number): void {
    if (this.bytes !== bytes) [this.bytes, this.view] = [bytes, view];
    this.at = at;
    this.length = length;
  }

  /** Copies the record, so that it outlasts the bytes that it was in. */
  copy(record = this.bytes.subarray(this.at, this.at + this.length)): void {
    const bytes = new Uint8Array(record.length + SLACK);
    bytes.set(record);
    this.point({ bytes, view: viewOf(bytes) }, 0, record.length);
  }

  save(): SavedRecord | null {
    const { bytes, at, length, firstRecord: number } = this;
    if (length < 0) return null;
    return { number, base64: asBuffer(bytes).toString("base64", at, at + length) };
  }
}

/** The record of each level above the type that a scan reads, from the root down. */
export class Lineage {
  readonly ancestors: readonly Ancestor[];
  /** For each record type, its level, or -1. */
  private readonly levels: Int32Array;
  private readonly lrecl: number;
  private records = new Batch(NO_BYTES);

  /** `types` has the number of each level's type. */
  constructor(types: readonly number[], lrecl: number, saved: SavedLineage = []) {
    this.lrecl = lrecl;
    this.levels = new Int32Array(Math.max(...types) + 1).fill(ABSENT);
    this.ancestors = types.map((type, level) => {
      this.levels[type] = level;
      return this.restore(saved[level]);
    });
  }

  levelOf(type: number): number {
    return type < this.levels.length ? this.levels[type] : ABSENT;
  }

  /** Starts on a batch. */
  enter(records: Batch): void {
    this.records = records;
    records.lineage = this;
  }

  /** Is told the type of the batch's current record. A record ends all its earlier descendants. */
  meet(type: number): void {
    const level = this.levelOf(type);
    if (level < 0) return;
    const { ancestors, records, lrecl } = this;
    const { row, starts, lengths } = records;
    if (starts.length === 0) ancestors[level].point(records, row * lrecl, lrecl);
    else ancestors[level].point(records, starts[row], lengths[row]);
    ancestors[level].firstRecord = records.firstRecord + row;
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
    // An invalid value counts against the row that needs it, but is reported where it is.
    one.invalid = (field, at) => {
      const bytes = one.bytes.slice(at, at + field.length);
      const ancestor = {
        record: one.firstRecord,
        offset: field.slides ? at - one.at : field.offset,
        bytes,
      };
      return this.records.invalid({ ...field, ancestor }, at);
    };
    return one;
  }
}
