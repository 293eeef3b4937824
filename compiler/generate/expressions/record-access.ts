import type { FieldInfo } from "../../../runtime/core/batch.ts";
import type { Column } from "../../ir/expr.ts";
import type { Source } from "../../ir/source.ts";
import { type Code, js } from "../../js/code.ts";
import type { Element } from "../../layouts/element-types.ts";
import { indexOf, type Place } from "./value.ts";

/** Some bytes of a record, placed as if every table were at its maximum. */
export interface RecordBytes {
  readonly offset: number;
  readonly length: number;
  /** Whether a short record must be padded to their end. */
  readonly isText: boolean;
  /** Whether DEPENDING ON can move them. */
  readonly slides: boolean;
}

/** Where the current row has one scan's record, or a frame in it: in its file's buffer, or in an entry. */
export interface RecordAccess {
  readonly source: Source;
  /** The name of the batch that holds the record. */
  readonly rows: Code;
  /** Absent if every row has a record of this scan. */
  readonly isPresent?: Code;
  /** The record's length. It is absent if that is always `fixedLength`, or else the source's `lrecl`. */
  readonly length?: () => Code;
  readonly fixedLength?: number;
  /** Set if `locate` does not pad the text that the length cuts short. */
  readonly isCut?: boolean;
  locate(bytes: RecordBytes): Place;
  /** How far into its whole record a place is. */
  offsetOf?(place: Place): Code;
  /** The statements that write its record's `Origin` where an entry has room. */
  writeOrigin?(to: Place): Code;

  /** What an error needs to find the record, if its batch cannot tell. */
  whereabouts?(slides: boolean): FieldInfo["carried"];
}

/** A record that a scan has read, and so knows where it came from. */
export interface ScannedRecord extends RecordAccess {
  /** Code that gives its `Origin`. */
  origin(): Code;
  writeOrigin(to: Place): Code;
  /** After a join: the copy of a field that had to be found first. It lies at offset 0. */
  copyOf?(column: Column, element: Element): RecordAccess;
}

/** A field's bytes, not decoded. The rest means nothing until `isPresent` has been found true. */
export interface FoundBytes {
  readonly isPresent: Code;
  readonly place: Place;
  /** Where it is in its record. */
  readonly offset: Code;
  writeOrigin(to: Place): Code;
}

export function limitOf({ fixedLength, source }: RecordAccess): number {
  return fixedLength ?? source.attributes.lrecl;
}

/** The same bytes from some distance on. Nothing pads the text that they cut short. */
export function shifted(outer: RecordAccess, distance: Code): RecordAccess {
  const locate = ({ offset, length }: Pick<Place, "offset" | "length">): Place => {
    const start = outer.locate({ offset: 0, length: 0, isText: false, slides: true });
    return { ...start, base: js`${indexOf(start)} + ${distance}`, offset, length };
  };
  return changed(outer, { locate, isCut: true });
}

export function changed(access: RecordAccess, changes: Partial<RecordAccess>): RecordAccess {
  const { source, rows, isPresent, length, fixedLength, isCut } = access;
  return {
    ...({ source, rows, isPresent, length, fixedLength, isCut } satisfies Partial<RecordAccess>),
    locate: (bytes) => access.locate(bytes),
    offsetOf: access.offsetOf?.bind(access),
    writeOrigin: access.writeOrigin?.bind(access),
    whereabouts: access.whereabouts?.bind(access),
    ...changes,
  };
}
