import type { Element } from "../layouts/layout.ts";
import type { Column, Expr } from "./expr.ts";
import type { Source } from "./source.ts";

/** Rows in a definite order. Only the groups of an `Aggregate` have none until they are sorted. */
export type Relation = Scan | Filter | Join | Aggregate | Sort | Limit;

/** The records of a source. It is the only node that knows where a column's bytes are. */
export interface Scan {
  readonly kind: "scan";
  readonly source: Source;
  readonly columns: ReadonlyMap<Column, Element>;
  readonly fromKey?: KeyBound;
  readonly toKey?: KeyBound;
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

/** The pairs for which `on` is true, in the order of the left rows. */
export interface Join {
  readonly kind: "join";
  readonly type: JoinType;
  readonly left: Relation;
  readonly right: Relation;
  /** One or more equalities joined by AND, each with the left input's value first. */
  readonly on: Expr;
  /** The type that the query gave it, if a rule has changed that. */
  readonly writtenAs?: JoinType;
}

export type JoinType = "inner" | "left" | "right" | "full";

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

export interface Limit {
  readonly kind: "limit";
  readonly input: Relation;
  readonly count: number;
}
