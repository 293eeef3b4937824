import { canFail } from "../../functions/conditions.ts";
import type { Expr } from "../../ir/expr.ts";
import { memoized } from "../../ir/walk.ts";
import type { Code } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import {
  type FilterStep,
  isJoin,
  isUnnest,
  type JoinOperator,
  type Payload,
  type Pipeline,
  type Plan,
  type ShareOperator,
  sinkReads,
} from "../../plan/physical.ts";
import type { Row } from "../expressions/row.ts";
import { aggregateRows } from "./aggregate/aggregate.ts";
import { applyFilter, skipIfInvalid, tryWhenSkipping } from "./filter.ts";
import { joinRows, needsPicking } from "./join/join.ts";
import type { PipelineWork } from "./join/skip-pass.ts";
import { limitRows } from "./limit.ts";
import { projecting, type Rows } from "./rows.ts";
import { ScanRows } from "./scan.ts";
import { sharedRows } from "./shared-table.ts";
import { sortRows } from "./sort.ts";
import { unionRows } from "./union.ts";
import { openUnnest } from "./unnest.ts";

function applyStep(step: Pipeline["steps"][number], row: Row): void {
  if (isUnnest(step)) openUnnest(step, row);
  else applyFilter(step, row);
}

/** Whether each row is one whole record, and has nothing of another. */
function givesRecords(source: Pipeline["source"]): boolean {
  return source.kind === "scan" && source.unnests.length + source.ancestors.length === 0;
}

/** Lets the loops over a scan give each record as a nested row. */
export type Nest = (records: ScanRows) => Rows;

/** Generates the pipelines of one plan from the last one back, since a sink asks for its input. */
export class Pipelines {
  /** The name of each pipeline's source, once it has been declared. */
  readonly sources: Code[] = [];
  /** The rows of each scan, by its id. */
  readonly scans: ScanRows[] = [];
  private readonly plan: Plan;
  private readonly module: Module;

  private readonly nest?: Nest;

  constructor(plan: Plan, module: Module, nest?: Nest) {
    this.nest = nest;
    this.plan = plan;
    this.module = module;
  }

  /** The rows that reach a pipeline's sink. It must be called once for each pipeline. */
  rowsOf(index: number): Rows {
    const { source, projection, steps, sink } = this.plan.pipelines[index];
    const rows = this.sourceRows(index);
    const checksEarly = source.kind === "scan" && isJoin(sink) && !this.canTrySkips(sink);
    return {
      makeLoop: projecting(rows.makeLoop, projection),
      filter: (row) => {
        rows.filter?.(row);
        for (const [at, step] of steps.entries()) {
          if (isUnnest(step) && !row.isInInnerLoop) this.tryElements(index, at, row);
          applyStep(step, row);
        }
        if (checksEarly && !row.isInInnerLoop) skipIfInvalid(source.settled, row);
      },
      declare: () => (this.sources[index] = rows.declare()),
    };
  }

  payloadOf(index: number): Payload {
    return this.plan.pipelines[index].payload;
  }

  /** What the pipeline after a join evaluates on each pair, if a skip pass can try that. */
  workOf(index: number): PipelineWork | undefined {
    const { source, projection, steps } = this.plan.pipelines[index];
    if (!isJoin(source) || !this.canTrySkips(source)) return undefined;
    const filters = steps.filter((step): step is FilterStep => !isUnnest(step));
    return { projection, filters, reads: this.readsOf(index) };
  }

  /** What a pipeline's sink evaluates on each row, and what it passes on. */
  private readsOf(index: number): Expr[] {
    const { sink, payload } = this.plan.pipelines[index];
    const side = "inputs" in sink ? sink.inputs.indexOf(index) : 0;
    return [...payload.columns, ...sinkReads(sink, side)];
  }

  /** A record is skipped whole. So all its elements are read before the first makes a row. */
  private tryElements(index: number, from: number, row: Row): void {
    const { source, steps, sink } = this.plan.pipelines[index];
    // An invalid result is NULL and skips nothing. The real loop counts it.
    const own = row.fork("ignore");
    for (const step of steps.slice(from)) applyStep(step, own);
    const reads = source.kind === "scan" && isJoin(sink) ? source.settled : this.readsOf(index);
    for (const expr of reads.filter(canFail)) own.value(expr);
    tryWhenSkipping(own, "what is needed of each element", row);
  }

  /** A skip pass needs the records of two scans, and all that is read of their pairs. */
  private canTrySkips(join: JoinOperator): boolean {
    const { pipelines } = this.plan;
    const isLast = pipelines.some(({ source, sink }) => source === join && !isJoin(sink));
    const areScans = join.inputs.every((input) => givesRecords(pipelines[input].source));
    return isLast && areScans && !needsPicking(join);
  }

  private readonly readersOf = memoized((table: ShareOperator) => {
    const [input] = table.inputs;
    return sharedRows(table, this.rowsOf(input), this.payloadOf(input), this.module);
  });

  private sourceRows(index: number): Rows {
    const { module } = this;
    const { source, sink, payload: own } = this.plan.pipelines[index];
    if (source.kind === "scan") {
      const records = (this.scans[source.id] = new ScanRows(source, module, isJoin(sink)));
      return own.form === "nested" && this.nest ? this.nest(records) : records;
    }
    if (source.kind === "reread") return this.readersOf(source.table)(source);
    const inputs = source.inputs.map((input) => ({
      rows: this.rowsOf(input),
      payload: this.payloadOf(input),
    }));
    const [{ rows, payload }] = inputs;
    switch (source.kind) {
      case "hash join":
      case "merge join":
        return joinRows(source, inputs, this.workOf(index), module);
      case "aggregate":
        return aggregateRows(source, rows, own.form, module);
      case "sort":
        return sortRows(source, rows, payload, module);
      case "limit":
        return limitRows(source, rows, payload, module);
      case "union":
        return unionRows(
          source,
          inputs.map((input) => input.rows),
          module,
        );
    }
  }
}
