// Where one occurrence of a field lies, and what can move it.

import type { Field, RecordType, Section, Table } from "./layout.ts";

/** One occurrence of a field. Each has a single object, so `===` compares them. */
export interface Element {
  readonly field: Field;
  /** The field's name with its subscripts, as in `N(2,1)`. */
  readonly name: string;
  readonly subscripts: readonly Subscript[];
  /** The type of the record that has it, if that is an ancestor and not the current one. */
  readonly ancestor?: RecordType;
  /** What its offset counts from, if not from the start of the current record. */
  readonly frame?: Frame;
  /** The offset when every table has its maximum size. */
  readonly offset: number;
  /** The element is NULL unless all of these bounds hold. */
  readonly bounds: readonly Bound[];
  /** The unused table space before the element. Its real offset is less by the sum of these. */
  readonly gapsBefore: readonly Gap[];
  /** The unused table space inside a group. Its real length is less by the sum of these. */
  readonly gapsWithin: readonly Gap[];
  /** True if the element stands for a whole variable-length record. A longer record is invalid. */
  readonly isWholeRecord?: boolean;
  /** Set if its record is known to have its type. Under `bytes`, NULL WHEN is passed over too. */
  readonly assumes?: "type" | "bytes";
}

export type Subscript = number | Cursor;

/** Stands for each element of a table in turn. Each UNNEST has one. */
export interface Cursor {
  /** The id is unique among all cursors. */
  readonly id: number;
  readonly name: string;
  /** Whether a row may have no element. */
  readonly isOuter: boolean;
}

/** Bytes whose place is known only when the job runs. Each has a single object. */
export type Frame = AncestorFrame | SectionFrame | NumberedFrame | CursorFrame;

export interface AncestorFrame {
  readonly kind: "ancestor";
  readonly type: RecordType;
}

/** One occurrence of a section, with all its elements. */
export interface SectionFrame extends Pick<Element, "subscripts" | "ancestor" | "gapsBefore"> {
  readonly kind: "section";
  readonly section: Section;
  readonly outer?: Frame;
}

/** One element of a counted section. */
export interface NumberedFrame {
  readonly kind: "numbered";
  readonly outer: SectionFrame;
  readonly number: number;
}

/** The current element of a table. Its offset, bounds and gaps before are those of the first. */
export interface CursorFrame extends Pick<Element, "offset" | "bounds" | "gapsBefore"> {
  readonly kind: "cursor";
  readonly cursor: Cursor;
  /** The name of the table's first field. */
  readonly name: string;
  readonly table: Table;
  /** For a counted section, this is that section. */
  readonly outer?: Frame;
  readonly count?: Count;
  /** The unused table space inside the current element. */
  gapsWithin(): readonly Gap[];
}

/** The DEPENDING ON count of one occurrence of a table, or a VARCHAR's length. Each has a single object. */
export interface Count {
  readonly isLength?: boolean;
  readonly element: Element;
  readonly min: number;
  readonly max: number;
}

/** The condition that a count is at least `subscript`. */
export interface Bound {
  readonly count: Count;
  readonly subscript: number;
}

/** Table space that a record leaves unused. */
export type Gap = EndGap | InnerGaps;

/** The gaps inside the elements in use of a long table, which a loop adds up. */
export interface InnerGaps {
  /** The frame of that loop. It is made when it is first asked for, as are the gaps. */
  frame(): CursorFrame;
  /** The gaps inside one element. They count only if it is in use. */
  gapsIn(subscript: number): readonly Gap[];
}

/**
 * The unused space at the end of a DEPENDING ON table. It is `(count.max - count) * stride` bytes
 * if all of `bounds` hold, and otherwise zero.
 */
export interface EndGap {
  readonly count: Count;
  readonly stride: number;
  readonly bounds: readonly Bound[];
}
