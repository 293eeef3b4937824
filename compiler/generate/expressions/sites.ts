import { shortText } from "../../functions/print.ts";
import { FUNCTIONS } from "../../functions/table.ts";
import type { Expr } from "../../ir/expr.ts";
import { columnsIn, memoized } from "../../ir/walk.ts";
import { THREAD } from "../../js/bindings.ts";
import { call, type Code, construct, imported, joined, js } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import { sourceText } from "../../plan/print.ts";
import { declareForRow } from "./loop.ts";
import type { Row } from "./row.ts";

/** The sites of one job. There is one for each expression, so a row counts it once. */
const sitesIn = memoized<Module, Map<Expr, Code>>(() => new Map());

/** The `Site` at which an expression reports that it has no valid value. */
export function siteOf(expr: Expr, row: Row): Code {
  const { module, loop } = row;
  if (
    row.failure === "ignore" ||
    row.failure === "lenient" ||
    !(expr.kind === "call" && FUNCTIONS[expr.function].canFail?.(expr) !== false)
  )
    return imported("LENIENT");
  if (row.failure === "trial") return row.invariant("trial", call("trialSite", loop.batch.name));
  const sites = sitesIn(module);
  const site =
    sites.get(expr) ??
    module.object("site", construct("ExpressionSite", shortText(expr), sites.size));
  sites.set(expr, site);
  return row.invariant(
    "watched",
    js`${site}.watch(${joined([loop.batch.name, THREAD, originOf(expr, row)], ", ")})`,
  );
}

/** Declares the function that tells which record an expression is about, if it is about one. */
function originOf(expr: Expr, row: Row): Code | undefined {
  const columns = new Set(columnsIn(expr));
  for (const column of columns)
    for (const part of columnsIn(row.definitionOf(column) ?? column)) columns.add(part);
  const own = row.fork();
  const scan =
    [...columns].map((column) => own.loop.scanOf?.(column)).find(Boolean) ?? own.loop.scan;
  const origin = scan && own.loop.recordOf?.(scan).origin();
  return (
    origin &&
    declareForRow(
      own,
      "origin",
      `The record of ${sourceText(scan.source)} that the current row has.`,
      origin,
    ).name
  );
}
