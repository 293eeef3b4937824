import { canFail, hasAssertion } from "../../../functions/conditions.ts";
import type { Expr } from "../../../ir/expr.ts";
import { type Code, construct, js } from "../../../js/code.ts";
import type { Module } from "../../../js/module.ts";
import type { FilterStep, Pipeline } from "../../../plan/physical.ts";
import { isTrue } from "../../expressions/conditions.ts";
import { declareLoop } from "../../expressions/loop.ts";
import { newRow } from "../../expressions/new-row.ts";
import type { LoopMaker } from "../../expressions/row.ts";
import { applyFilter } from "../filter.ts";
import { projecting } from "../rows.ts";

/** What the pipeline after a join does with each pair. */
export interface PipelineWork extends Pick<Pipeline, "projection"> {
  readonly filters: readonly FilterStep[];
  /** What its sink evaluates. */
  readonly reads: readonly Expr[];
}

/** Whether an invalid value can be met after the join. */
export function needsSkipPass(pipeline: PipelineWork | undefined): boolean {
  const { filters = [], reads = [] } = pipeline ?? {};
  const conditions = filters.map(({ condition }) => condition);
  return conditions.some(hasAssertion) || [...conditions, ...reads].some(canFail);
}

/** For `--on-invalid skip`: a loop that reads all that the pipeline does, and writes nothing. */
export function declareSkipPass(
  pipeline: PipelineWork,
  makeLoop: LoopMaker,
  module: Module,
): Code | undefined {
  if (!needsSkipPass(pipeline)) return undefined;
  const row = newRow(module, projecting(makeLoop, pipeline.projection));
  // An invalid result is NULL and skips nothing. The real join counts it.
  row.failure = "ignore";
  for (const filter of pipeline.filters) applyFilter(filter, row);
  for (const expr of pipeline.reads.filter(canFail)) {
    if (expr.type.kind === "boolean") row.add(js`${isTrue(expr, row)};`);
    else row.value(expr);
  }
  const doc = "Reads what is needed of each pair, to find the records that are to be skipped.";
  return construct("SkipPass", declareLoop(row, "read pairs", doc));
}
