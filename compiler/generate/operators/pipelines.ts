import { memoized } from "../../ir/walk.ts";
import type { Code } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import {
  isJoin,
  type JoinOperator,
  type Payload,
  type Plan,
  type ShareOperator,
  sinkReads,
} from "../../plan/physical.ts";
import { aggregateRows } from "./aggregate/aggregate.ts";
import { applyFilter, skipIfInvalid } from "./filter.ts";
import { joinRows, needsPicking } from "./join/join.ts";
import type { PipelineWork } from "./join/skip-pass.ts";
import { limitRows } from "./limit.ts";
import { projecting, type Rows } from "./rows.ts";
import { ScanRows } from "./scan.ts";
import { sharedRows } from "./shared-table.ts";
import { sortRows } from "./sort.ts";
import { unionRows } from "./union.ts";

/** Generates the pipelines of one plan from the last one back, since a sink asks for its input. */
export class Pipelines {
  /** The name of each pipeline's source, once it has been declared. */
  readonly sources: Code[] = [];
  /** The rows of each scan, by its id. */
  readonly scans: ScanRows[] = [];
  private readonly plan: Plan;
  private readonly module: Module;

  constructor(plan: Plan, module: Module) {
    this.plan = plan;
    this.module = module;
  }

  /** The rows that reach a pipeline's sink. It must be called once for each pipeline. */
  rowsOf(index: number): Rows {
    const { source, projection, filters, sink } = this.plan.pipelines[index];
    const rows = this.sourceRows(index);
    const checksEarly = source.kind === "scan" && isJoin(sink) && !this.canTrySkips(sink);
    return {
      makeLoop: projecting(rows.makeLoop, projection),
      filter: (row) => {
        rows.filter?.(row);
        for (const filter of filters) applyFilter(filter, row);
        if (checksEarly) skipIfInvalid(source.settled, row);
      },
      declare: () => (this.sources[index] = rows.declare()),
    };
  }

  payloadOf(index: number): Payload {
    return this.plan.pipelines[index].payload;
  }

  /** What the pipeline after a join evaluates on each pair, if a skip pass can try that. */
  workOf(index: number): PipelineWork | undefined {
    const { source, projection, filters, sink, payload } = this.plan.pipelines[index];
    if (!isJoin(source) || !this.canTrySkips(source)) return undefined;
    const side = "inputs" in sink ? sink.inputs.indexOf(index) : 0;
    return { projection, filters, reads: [...payload.columns, ...sinkReads(sink, side)] };
  }

  /** A skip pass needs the records of two scans, and all that is read of their pairs. */
  private canTrySkips(join: JoinOperator): boolean {
    const { pipelines } = this.plan;
    const isLast = pipelines.some(({ source, sink }) => source === join && !isJoin(sink));
    const areScans = join.inputs.every((input) => pipelines[input].source.kind === "scan");
    return isLast && areScans && !needsPicking(join);
  }

  private readonly readersOf = memoized((table: ShareOperator) => {
    const [input] = table.inputs;
    return sharedRows(table, this.rowsOf(input), this.payloadOf(input), this.module);
  });

  private sourceRows(index: number): Rows {
    const { module } = this;
    const { source, sink, payload: own } = this.plan.pipelines[index];
    if (source.kind === "scan")
      return (this.scans[source.id] = new ScanRows(source, module, isJoin(sink)));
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
