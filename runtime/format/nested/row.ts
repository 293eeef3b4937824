// Puts a nested row together.

import type { Batch } from "../../core/batch.ts";
import { RowBuffer } from "../../core/row-buffer.ts";
import type { ThreadContext } from "../../core/thread.ts";
import { MAX_ROW_SIZE, TOO_LARGE, type FamilyBatch } from "../../input/families.ts";
import { recordOrigin } from "../../scheduler/expression-site.ts";
import { InvalidValueError, SKIP_RECORD } from "../../scheduler/invalid-values.ts";
import type { Cursor } from "../../values/records/cursor.ts";
import type { Section } from "../../values/records/section.ts";

/** A loop ends early after rows of this many bytes, so that its sink can pass them on or spill. */
const BYTES_A_LOOP = 1 << 20;

/**
 * One row, in the form of its output. It is written while its record is at hand, and then passes
 * through sorts and limits as mere bytes. A record that turns out to be invalid leaves nothing.
 */
export abstract class NestedRow extends RowBuffer {
  private readonly scan: number;
  private readonly sections: readonly Section[];
  private places: Pick<Section, "start" | "length" | "count">[] = [];
  /** The place of the row's own record in its batch. */
  private head = 0;
  private written = 0;
  /** Children are written type by type, so the earliest invalid one is known only at the end. */
  private earliest?: InvalidValueError;

  /** `sections` are those that the loop may have found in the head, and that its children move. */
  constructor(scan: number, sections: readonly Section[] = []) {
    super();
    this.sections = sections;
    this.scan = scan;
  }

  /** Each of the two that open gives where it starts, which the one that closes takes. */
  abstract openStruct(): number;
  abstract closeStruct(start: number): void;
  abstract openList(): number;
  abstract closeList(start: number): void;
  abstract putNull(): void;
  protected abstract separate(): void;
  protected abstract closeRow(): void;

  /** Starts the row of the current record. Its members follow. */
  begin(records: Batch): void {
    this.head = records.row;
    this.places = this.sections.map(({ start, length, count }) => ({ start, length, count }));
    this.earliest = undefined;
    this.end = 0;
    this.openStruct();
  }

  /** Called before each element of a list. */
  nextElement(records: Batch): void {
    if (this.end > MAX_ROW_SIZE) this.refuse(records);
    this.separate();
  }

  /** Ends the list of a table's elements. */
  closeTable(start: number, { isNull }: Cursor): void {
    if (!isNull) return this.closeList(start);
    this.end = start;
    this.putNull();
  }

  /** Writes the current record's children of one type, as a list. */
  putChildren(
    records: Batch,
    type: number,
    write: (records: Batch, thread: ThreadContext) => void,
    thread: ThreadContext,
  ): void {
    const { row, scratch, childScratch, index } = records as FamilyBatch;
    if (index.spans[row] === TOO_LARGE) this.refuse(records);
    const list = this.openList();
    records.scratch = childScratch;
    for (let child = row + 1; child <= row + index.spans[row]; child++) {
      if (index.types[child] !== type) continue;
      const { end } = this;
      this.nextElement(records);
      records.row = child;
      try {
        write(records, thread);
      } catch (error) {
        if (error !== SKIP_RECORD) this.postpone(error);
        this.end = end;
      }
    }
    records.row = row;
    records.scratch = scratch;
    this.closeList(list);
  }

  finish(records: Batch): void {
    if (this.earliest) throw this.earliest;
    this.places.forEach((place, at) => Object.assign(this.sections[at], place));
    this.closeRow();
    if (this.end > MAX_ROW_SIZE) this.refuse(records);
    this.written += this.end;
    if (this.written < BYTES_A_LOOP) return;
    this.written = 0;
    records.count = records.row + 1;
  }

  private postpone(error: unknown): void {
    if (!(error instanceof InvalidValueError) || error.value.field.alwaysStops) throw error;
    if (error.value.record < (this.earliest?.value.record ?? Infinity)) this.earliest = error;
  }

  private refuse(records: Batch): never {
    records.row = this.head;
    const problem = `nested, it would pass the limit of ${MAX_ROW_SIZE >> 20} MB for one row`;
    const hint = "select one of its child types with TYPE, or one of its tables with UNNEST";
    const field = { name: "", offset: 0, length: 0, type: "", problem, hint, alwaysStops: true };
    const origin = recordOrigin(this.scan, records);
    throw new InvalidValueError({ ...origin, field, offset: 0, bytes: new Uint8Array(0) });
  }
}
