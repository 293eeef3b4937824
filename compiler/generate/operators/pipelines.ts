import type { Code } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import { sinkReads, type Plan } from "../../plan/physical.ts";
import { aggregateRows } from "./aggregate/aggregate.ts";
import { applyFilter } from "./filter.ts";
import { joinRows, type JoinInput } from "./join/join.ts";
import type { PipelineWork } from "./join/skip-pass.ts";
import { limitRows } from "./limit.ts";
import type { Payload, Rows } from "./rows.ts";
import { ScanRows } from "./scan.ts";
import { sortRows } from "./sort.ts";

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
    const source = this.sourceRows(index);
    return {
      makeLoop: source.makeLoop,
      filter: (row) => {
        source.filter?.(row);
        for (const filter of this.plan.pipelines[index].filters) applyFilter(filter, row);
      },
      declare: () => (this.sources[index] = source.declare()),
    };
  }

  payloadOf(index: number): Payload {
    return { form: this.plan.reads, columns: this.plan.pipelines[index].payload };
  }

  /** What a pipeline evaluates on each row. */
  workOf(index: number): PipelineWork {
    const { filters, sink, payload } = this.plan.pipelines[index];
    const side = "inputs" in sink ? sink.inputs.indexOf(index) : 0;
    return { filters, reads: [...payload, ...sinkReads(sink, side)] };
  }

  private sourceRows(index: number): Rows {
    const { plan, module } = this;
    const { source, sink } = plan.pipelines[index];
    if (source.kind === "scan") {
      const isJoined = sink.kind === "hash join" || sink.kind === "merge join";
      return (this.scans[source.id] = new ScanRows(source, module, isJoined));
    }
    const inputs = source.inputs.map((input): JoinInput => {
      const from = plan.pipelines[input].source;
      const scan = from.kind === "scan" ? from : undefined;
      return { rows: this.rowsOf(input), payload: this.payloadOf(input), scan };
    });
    const [{ rows, payload }] = inputs;
    switch (source.kind) {
      case "hash join":
      case "merge join":
        return joinRows(source, inputs, this.workOf(index), module);
      case "aggregate":
        return aggregateRows(source, rows, plan.reads, module);
      case "sort":
        return sortRows(source, rows, payload, module);
      case "limit":
        return limitRows(source.count, rows, payload, module);
    }
  }
}
