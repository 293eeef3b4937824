import type { Span } from "../../diagnostics/diagnostic.ts";
import type { Token } from "../cursor.ts";
import type { Reference } from "../field-index.ts";
import type { SignPlace, ValueRange } from "../layout.ts";

export const LEVEL = {
  record: 1,
  deepest: 49,
  renames: 66,
  alone: 77,
  constant: 78,
  condition: 88,
};

/** One data description, as written. */
export interface Entry {
  readonly level: number;
  /** The name after the FD or SD that it stands under. */
  readonly file?: string;
  /** FILLER has none. */
  name?: string;
  span: Span;
  picture?: Token;
  /** In its shortest spelling. */
  usage?: string;
  sign?: SignPlace;
  isSynchronized?: boolean;
  isBlankWhenZero?: boolean;
  redefines?: Reference;
  occurs?: Occurs;
  renames?: { readonly from: Reference; readonly thru?: Reference };
  values?: ValueRange[];
  /** It has an error, which is reported: nothing more is said about it. */
  isBroken?: boolean;
}

export interface Occurs {
  readonly min: number;
  readonly max: number;
  readonly dependingOn?: Reference;
}

export const nameOf = (entry: Entry) => entry.name ?? "FILLER";
