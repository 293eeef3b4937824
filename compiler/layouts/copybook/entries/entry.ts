import type { Span } from "../../../diagnostics/diagnostic.ts";
import type { LayoutValue, SignPlace, ValueRange } from "../../layout.ts";
import type { Token } from "../../parsing/cursor.ts";
import type { Reference } from "../../parsing/field-index.ts";

export const LEVEL = {
  record: 1,
  deepest: 49,
  renames: 66,
  independent: 77,
  constant: 78,
  condition: 88,
};

/** One data description entry, as written. */
export interface Entry {
  readonly level: number;
  /** The name of the file (FD or SD) that the entry belongs to. */
  readonly file?: string;
  /** A FILLER has no name. */
  name?: string;
  span: Span;
  picture?: Token;
  /** The usage, with COMPUTATIONAL shortened to COMP. */
  usage?: string;
  sign?: SignPlace;
  isSynchronized?: boolean;
  isBlankWhenZero?: boolean;
  redefines?: Reference;
  occurs?: Occurs;
  renames?: { readonly from: Reference; readonly thru?: Reference };
  values?: ValueRange[];
  /** The VALUE of a data item. */
  initial?: LayoutValue;
  /** True once an error has been reported for the entry, so that no more are. */
  hasError?: boolean;
}

export interface Occurs {
  readonly min: number;
  readonly max: number;
  readonly dependingOn?: Reference;
}

export const nameOf = (entry: Entry) => entry.name ?? "FILLER";
