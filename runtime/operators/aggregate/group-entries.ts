// The entries of groups.

import type { KeyFunctions } from "../../memory/entry.ts";

/** What the compiler generates for a query's grouping. */
export interface GroupSpec extends KeyFunctions {
  /** A group's entry has its key, what it keeps of its first row, and its aggregates' state. */
  readonly groupSize: number;
  readonly stateAt: number;
  /** Adds a vector of partial groups to the groups that were found for them. */
  merge(partials: GroupEntries, first: number, count: number, groups: GroupEntries): void;
}

/** Groups, back to back, seen in each of the ways that generated code reads them. */
export class GroupEntries {
  readonly entries: DataView;
  readonly words: Int32Array;
  readonly state: Float64Array;

  /** `bytes` start at a multiple of eight, and so does each group. */
  constructor({ buffer, byteOffset, length }: Uint8Array) {
    this.entries = new DataView(buffer, byteOffset, length);
    this.words = new Int32Array(buffer, byteOffset, Math.floor(length / 4));
    this.state = new Float64Array(buffer, byteOffset, Math.floor(length / 8));
  }
}
