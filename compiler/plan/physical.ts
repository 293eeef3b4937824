// The physical plan. `mqflc explain` prints it, the generator makes a loop of each pipeline, and
// the Spark driver runs each over an RDD.

import type { Column, Expr } from "../ir/expr.ts";
import type { Statement } from "../ir/program.ts";
import type {
  Aggregate,
  Filter,
  Join,
  Limit,
  Reread,
  Scan,
  Sort,
  Union,
  Unnest,
} from "../ir/relation.ts";
import type { RecordType } from "../layouts/layout.ts";
import type { JoinKeyPair } from "./joins.ts";

export interface Plan {
  readonly statement: Statement;
  /** Each pipeline comes after those that it reads from. The last writes the output. */
  readonly pipelines: readonly Pipeline[];
  /** What the output reads of each row. */
  readonly reads: RowForm;
}

/**
 * `columns` is the values of the columns, and `stored` is those with each field's own bytes too.
 * `record` is the record as its layout sees it, and `framed` is the record as its file holds it.
 * `nested` is the record as the output writes it, with its descendants.
 */
export type RowForm = "columns" | "stored" | WholeForm;
export type WholeForm = "record" | "framed" | "nested";

/** Whether a row is one range of bytes. */
export function isWhole(form: RowForm): form is WholeForm {
  return form !== "columns" && form !== "stored";
}

/** Rows that flow from a source, through filters, into a sink, without waiting anywhere. */
export interface Pipeline {
  readonly source: ScanOperator | Breaker | RereadOperator;
  /** The columns that it computes, each where it is first read. */
  readonly projection: ReadonlyMap<Column, Expr>;
  /** Only a scan's pipeline can have an `Unnest`. */
  readonly steps: readonly (FilterStep | Unnest)[];
  readonly sink: Breaker | ShareOperator | OutputOperator;
  readonly payload: Payload;
}

export type FilterStep = Pick<Filter, "condition" | "isPrefilter">;

export function isUnnest(step: FilterStep | Unnest): step is Unnest {
  return "table" in step;
}

/** What is still needed of each row after a sink. */
export interface Payload {
  readonly form: RowForm;
  readonly columns: readonly Column[];
}

/** An operator in which rows wait. It is the sink of its inputs, and the source of another pipeline. */
export type Breaker =
  JoinOperator | AggregateOperator | SortOperator | LimitOperator | UnionOperator;

interface Inputs {
  /** The indexes of the pipelines that end in it. */
  readonly inputs: readonly number[];
}

/** Its `columns` include those of its `unnests`. */
export interface ScanOperator extends Scan {
  readonly unnests: readonly Unnest[];
  /** The types of the earlier records that the statement reads. */
  readonly ancestors: readonly RecordType[];
  /** Whether each record of its type must come with its descendants. */
  readonly hasFamilies?: boolean;
  /** Its number in the statement, from the left. */
  readonly id: number;
  /** The columns that the statement reads. */
  readonly used: readonly Column[];
  /** Those among them that can be invalid, and are read of each row that gets that far. */
  readonly settled: readonly Column[];
  /**
   * Whether a data set that is keyed by the FROMKEY field is read from a binary search's result.
   */
  readonly seeks: boolean;
  /** What must be read in order: each file for TOKEY, and all of them to check NOSORT. */
  readonly sequential?: "each file" | "all files";
}

export interface JoinOperator
  extends Inputs, Pick<Join, "type" | "window" | "subquery" | "writtenAs"> {
  readonly kind: "hash join" | "merge join";
  readonly keys: readonly JoinKeyPair[];
  /** The other terms that a pair must meet to be a match. */
  readonly residual: readonly Expr[];
  /** The columns of each input. */
  readonly sides: readonly ReadonlySet<Column>[];
  /** Whether a merge must sort its right input, since translation changes the order of its keys. */
  readonly sortsRight: boolean;
}

export type AggregateOperator = Inputs & Omit<Aggregate, "input">;
export type SortOperator = Inputs & Omit<Sort, "input">;
export type LimitOperator = Inputs & Omit<Limit, "input">;

export type UnionOperator = Inputs & Omit<Union, "inputs">;

/** Keeps rows for several pipelines to read. */
export interface ShareOperator extends Inputs {
  readonly kind: "share";
  readonly name: string;
}

export interface RereadOperator extends Inputs, Pick<Reread, "kind" | "columns"> {
  readonly table: ShareOperator;
}

export function isJoin(operator: Pipeline["sink" | "source"]): operator is JoinOperator {
  return operator.kind === "hash join" || operator.kind === "merge join";
}

export interface OutputOperator {
  readonly kind: "output";
  readonly limit?: number;
}

/** The expressions that a pipeline's sink evaluates on each row. `side` tells a join's inputs apart. */
export function sinkReads(sink: Pipeline["sink"], side: number): Expr[] {
  switch (sink.kind) {
    case "hash join":
    case "merge join":
      return sink.keys.map(({ values }) => values[side]);
    case "union":
      return [...sink.columns.values()].map((values) => values[side]);
    case "aggregate":
      return [...sink.keys, ...sink.calls.flatMap((call) => call.argument ?? call.filter ?? [])];
    case "sort":
      return sink.keys.map(({ value }) => value);
    case "limit":
    case "share":
    case "output":
      return [];
  }
}
