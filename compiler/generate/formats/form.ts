import type { OutputColumn } from "../../ir/output.ts";
import type { Code } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import type { Scope } from "../../js/scope.ts";
import type { Row } from "../expressions/row.ts";
import type { Value } from "../expressions/value.ts";

export interface FormContext {
  readonly columns: readonly OutputColumn[];
  readonly module: Module;
  /** The scope of `state`, which `header`, `footer` and a sequential `row` are inside. */
  readonly scope: Scope;
}

/**
 * The code of one output form. It writes to `out`, a `RowBuffer`: `let end = out.reserve(n)`, then
 * the bytes, then `out.end = end`. It can also use `SETTINGS`.
 */
export interface Form {
  /** Whether `row` uses `state`, and so runs on one thread with the rows in order. */
  readonly sequential?: boolean;
  /** Statements that run first, once. They, `header` and `footer` can also use `RUN`. */
  readonly state?: Code;
  readonly header?: Code;
  /** Gives the statements that write one row. `values` is empty if the plan reads whole records. */
  row(values: readonly Value[], row: Row): Code;
  readonly footer?: Code;
  /** A runtime `Format`, in place of `state`, `header` and `footer`. It can use `RUN`. */
  readonly format?: Code;
}
