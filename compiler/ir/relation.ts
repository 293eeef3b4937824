import type { CursorFrame, Element, SectionFrame } from "../layouts/element-types.ts";
import type { RecordType } from "../layouts/layout.ts";
import type { Column, Expr } from "./expr.ts";
import type { Source } from "./source.ts";

/** Rows in a definite order. Only the groups of an `Aggregate` have none until they are sorted. */
export type Relation =
  Scan | Unnest | Filter | Project | Join | Aggregate | Sort | Limit | Union | With | Reread;

declare module "./expr.ts" {
  interface Subquery {
    /** Its expressions may read the columns in `outer`. */
    readonly relation: Relation;
  }
}

/** The records of a source. Only it and `Unnest` know where a column's bytes are. */
export interface Scan {
  readonly kind: "scan";
  readonly source: Source;
  readonly columns: ReadonlyMap<Column, Element>;
  /** The columns that tell of a record as a whole. */
  readonly places?: ReadonlyMap<Column, Place>;
  readonly rules?: RecordRules;
  /** Present under `recfm STREAM`. */
  readonly streamLength?: StreamLength;
  readonly fromKey?: KeyBound;
  readonly toKey?: KeyBound;
}

export interface Place {
  readonly function: PlaceFunction;
  /** The type of the record that it tells of, if that is not the current one. */
  readonly ancestor?: RecordType;
}

export type PlaceFunction = "RECORD_NUMBER" | "RECORD_LENGTH" | "FILE_NAME";

/** What a map says of each record, in expressions over the scan's own columns. */
export interface RecordRules {
  /** The number of the record's type, or 0. No bytes can make it fail. */
  readonly type?: { readonly column: Column; readonly value: Expr };
  /** A record that does not meet all of these is passed over. */
  readonly where: readonly Expr[];
  readonly guards: ReadonlyMap<Column, Guard>;
  readonly sections: ReadonlyMap<SectionFrame, SectionPlace>;
}

/** How long a record without a header is. Its reader works that out, from columns of its own. */
export interface StreamLength extends Pick<Scan, "source" | "columns" | "places" | "rules"> {
  /** LENGTH IS. */
  readonly given?: Expr;
  /** Otherwise: the places that a record of each type reaches, or one list if there are no types. */
  readonly ends: readonly (readonly RecordEnd[])[];
}

/** The end of a section that has a length, or else a place after some fields. */
export type RecordEnd = SectionFrame | Element;

/** A field is NULL, and its bytes are not read, unless `when` is true and `unless` is not. */
export interface Guard {
  readonly when?: Expr;
  readonly unless?: Expr;
}

export interface SectionPlace {
  readonly when?: Expr;
  /** Its offset from what holds it, when every table before it has its maximum size. */
  readonly start: Expr;
  /** Without this, it runs to the end of what holds it. */
  readonly length?: Expr;
  readonly count?: Expr;
}

/** A row for each element of a table. It stands above that table's scan, and below any join. */
export interface Unnest {
  readonly kind: "unnest";
  readonly input: Relation;
  readonly table: CursorFrame;
  /** Where this fails, the table has no elements. */
  readonly guard?: Guard;
  /** Only the elements that meet this count. */
  readonly on?: Expr;
  /** The fields of the current element, and its number. */
  readonly columns: ReadonlyMap<Column, Element>;
  readonly occurrence: Column;
}

/** FROMKEY or TOKEY. */
export interface KeyBound {
  readonly key: Expr;
  /** Text is not padded here: it compares with as much of the key as it covers. */
  readonly value: Expr;
  /** For each of the source's names, whether it declares this field as its key. */
  readonly isDeclaredKey: readonly boolean[];
}

/** The rows for which the condition is true. */
export interface Filter {
  readonly kind: "filter";
  readonly input: Relation;
  readonly condition: Expr;
  /** A prefilter never fails: it passes a row whose fallible columns are NULL or invalid. */
  readonly isPrefilter?: boolean;
}

/** The input's rows, with more columns. Each is computed only if something reads it. */
export interface Project {
  readonly kind: "project";
  readonly input: Relation;
  readonly columns: ReadonlyMap<Column, Expr>;
}

/** The pairs for which all of `on` is true, in the order of the left rows. */
export interface Join {
  readonly kind: "join";
  readonly type: JoinType;
  readonly left: Relation;
  readonly right: Relation;
  readonly on: readonly Expr[];
  /** Of each left row's matches, only these count. */
  readonly window?: Window;
  /** For a single join: the subquery that it stands for. */
  readonly subquery?: string;
  /** Set if the language promises its order, so that its inputs cannot change places. */
  readonly keepsOrder?: boolean;
  /** The type that the query gave it, if a rule has changed that. */
  readonly writtenAs?: JoinType;
}

/**
 * A semi join gives each left row that has a match, and an anti join each that has none. A single
 * join is a left join that stops the job if a row has a second match.
 */
export type JoinType = "inner" | "left" | "right" | "full" | "semi" | "anti" | "single";

export interface Window {
  readonly offset: number;
  /** It may be Infinity. */
  readonly count: number;
}

/** One row for each value of the keys, or just one row if there are no keys. */
export interface Aggregate {
  readonly kind: "aggregate";
  readonly input: Relation;
  readonly keys: readonly Column[];
  readonly calls: readonly AggregateCall[];
}

export interface AggregateCall {
  readonly function: "COUNT" | "SUM" | "AVG" | "MIN" | "MAX";
  /** Absent for `COUNT(*)`. */
  readonly argument?: Expr;
  /** The planner lowers this to a second aggregate. */
  readonly distinct?: boolean;
  /** With this, `COUNT(*)` counts only the rows for which it is true. */
  readonly filter?: Expr;
  readonly result: Column;
}

/** Rows that tie stay in the order in which they first appeared in the input. */
export interface Sort {
  readonly kind: "sort";
  readonly input: Relation;
  readonly keys: readonly { readonly value: Expr; readonly descending: boolean }[];
  /** Keeps only the first row of each key. */
  readonly distinct: boolean;
  /** No more rows than this will be asked for. */
  readonly limit?: number;
}

export interface Limit extends Window {
  readonly kind: "limit";
  readonly input: Relation;
}

/** All the rows of each input in turn. */
export interface Union {
  readonly kind: "union";
  readonly inputs: readonly Relation[];
  /** For each of its columns, the value in each input. */
  readonly columns: ReadonlyMap<Column, readonly Expr[]>;
}

/** The rows of `input`, in which a `Reread` may read those of `table`. They are computed once. */
export interface With {
  readonly kind: "with";
  readonly name: TableName;
  readonly table: Relation;
  readonly input: Relation;
}

/** There is one object for each shared table, so `===` compares. */
export interface TableName {
  readonly text: string;
}

export interface Reread {
  readonly kind: "reread";
  readonly name: TableName;
  /** For each of its columns, the table's own. */
  readonly columns: ReadonlyMap<Column, Column>;
}
