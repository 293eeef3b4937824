import type { FieldInfo } from "../../../runtime/core/batch.ts";
import type { Source } from "../../ir/source.ts";
import type { Code } from "../../js/code.ts";
import type { Place } from "./value.ts";

/** Some bytes of a record, placed as if every table were at its maximum. */
export interface RecordBytes {
  readonly offset: number;
  readonly length: number;
  /** Whether a short record must be padded to their end. */
  readonly isText: boolean;
  /** Whether DEPENDING ON can move them. */
  readonly slides: boolean;
}

/** Where the current row has one scan's record: in its file's buffer, or copied to an entry. */
export interface RecordAccess {
  readonly source: Source;
  /** The name of the batch that holds the record. */
  readonly rows: Code;
  /** Absent if every row has a record of this scan. */
  readonly isPresent?: Code;
  /** The record's length. It is absent if that is always the source's `lrecl`. */
  readonly length?: () => Code;
  locate(bytes: RecordBytes): Place;

  /** What an error needs to find the record, if its batch cannot tell. */
  whereabouts?(slides: boolean): FieldInfo["carried"];
}

/** A record that a scan has read, and so knows where it came from. */
export interface ScannedRecord extends RecordAccess {
  /** Code that gives its `Origin`, and the statements that write that where an entry has room. */
  origin(): Code;
  writeOrigin(to: Place): Code;
}
