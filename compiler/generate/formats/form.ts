import type { Statement } from "../../ir/program.ts";
import type { Code } from "../code.ts";
import type { Module } from "../module.ts";
import type { Scope } from "../scope.ts";
import type { Memory, Value } from "../value.ts";

export interface FormContext {
  readonly statement: Statement;
  readonly module: Module;
  /** The scope of `state`, which `header`, `footer` and a sequential `row` are inside. */
  readonly scope: Scope;
}

/**
 * The code of one output form. It writes to `out`, a `RowBuffer`: `let end = out.reserve(n)`,
 * then the bytes, then `out.end = end`. It can also see `settings`.
 */
export interface Form {
  /**
   * What `row` is given. `stored` is the columns with `ScalarValue.stored` on each field.
   * `record` is the record as its layout sees it, and `framed` is it as its file holds it.
   */
  readonly reads: "columns" | "stored" | "record" | "framed";
  /** Whether `row` uses `state`, and so runs on one thread with the rows in order. */
  readonly sequential?: boolean;
  /** Statements that run first, once. They, `header` and `footer` can also see `run`. */
  readonly state?: Code;
  readonly header?: Code;
  /** Statements that write one row. The names `at`, `bytes` and `view` belong to the input. */
  row(row: Row, scope: Scope): Code;
  readonly footer?: Code;
  /** Instead of `state`, `header` and `footer`: a runtime `Format`, which can see `run`. */
  readonly format?: Code;
}

export interface Row {
  /** Empty when the form reads the whole record. */
  readonly columns: readonly Value[];
  readonly record?: WholeRecord;
}

export interface WholeRecord extends Memory {
  readonly at: Code;
  readonly length: Code;
  /** Its number in its data set. */
  readonly number: Code;
}
