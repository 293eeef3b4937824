import type { Source } from "../ir/program.ts";
import type { Code } from "./code.ts";
import type { Place } from "./value.ts";

/** Bytes of a record, with every table at its maximum. */
export interface Stretch {
  readonly offset: number;
  readonly length: number;
  /** Whether a short record must be padded to its end. */
  readonly isText: boolean;
  readonly slides: boolean;
}

/** Where one source's record is in the row in hand: in its file's buffer, or copied to an entry. */
export interface RecordAccess {
  readonly source: Source;
  /** The batch. */
  readonly rows: Code;
  /** Absent when every row has a record of this source. */
  readonly isPresent?: Code;
  /** The record's length, unless it is always the source's `lrecl`. */
  readonly length?: () => Code;
  locate(stretch: Stretch): Place;
}
