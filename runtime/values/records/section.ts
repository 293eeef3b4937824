// Finds a section by the numbers that its record gives.

import type { Batch } from "../../core/batch.ts";
import type { Exact } from "../numbers/exact.ts";

/** Invalid values are told apart by their offsets. A section's lies past those of all fields. */
const PAST_FIELDS = 2 ** 30;

/** A section or a table, as messages describe it. `id` is unique in its job. */
export interface PartInfo {
  readonly name: string;
  readonly id: number;
}

/** Reports a part of a record as an invalid value. It gives false if the job goes on. */
export function refusePart(rows: Batch, { name, id }: PartInfo, why: string): false {
  const offset = PAST_FIELDS + id;
  rows.invalid({ name, offset, length: 0, type: "", problem: `${name} ${why}` }, 0);
  return false;
}

/** Where the current record has a section. It is used again for every record. */
export class Section {
  /** The offset from what holds it. */
  start = 0;
  /** The length of one element. */
  length = 0;
  count = 0;
  private readonly info: PartInfo;
  private readonly holder: string;

  /** `holder` is what it lies in, as in "the record". */
  constructor(info: PartInfo, holder: string) {
    this.info = info;
    this.holder = holder;
  }

  /**
   * Tells whether there is such a section in `room` bytes. Without a length it takes all
   * that are left, and with a count of 0 none. Without `rows`, one that does not fit is absent, and no error.
   */
  find(rows: Batch | null, room: number, start: Exact, length?: Exact, count?: Exact): boolean {
    const from = Number(start);
    const size = length === undefined ? room - from : Number(length);
    const times = count === undefined ? 1 : Number(count);
    const end = from + size * times;
    if (times === 0) {
      this.start = this.length = this.count = 0;
      return true;
    }
    if (Number.isNaN(end)) return false;
    if (from >= 0 && times > 0 && end <= room && (count === undefined ? size >= 0 : size > 0)) {
      this.start = from | 0;
      this.length = size | 0;
      this.count = times | 0;
      return true;
    }
    return !!rows && refusePart(rows, this.info, this.misfit(room, start, length, count));
  }

  private misfit(room: number, start: Exact, length?: Exact, count?: Exact): string {
    const given = Object.entries({ offset: start, length, count })
      .filter(([, value]) => value !== undefined)
      .map(([word, value]) => `${word} ${value}`);
    const isEmpty = count !== undefined && count > 0 && Number(length) === 0;
    const why = isEmpty
      ? "so its elements have no bytes"
      : `which does not lie within the ${room} bytes of ${this.holder}`;
    return `has ${given.join(", ")}, ${why}`;
  }
}
