// The plan that Spark runs.

// The compiler's physical plan, with the operator that runs each part of it.

import type { Job } from "../core/job.ts";
import type { Source } from "../core/pipeline.ts";
import type { HashAggregate } from "../operators/aggregate/hash-aggregate.ts";
import type { HashJoin } from "../operators/join/hash-join.ts";
import type { PickingJoin } from "../operators/join/picking-join.ts";
import type { Limit } from "../operators/limit.ts";
import type { Reread } from "../operators/shared-table.ts";
import type { Sort } from "../operators/sort/sort.ts";
import type { TableScan } from "../operators/table-scan.ts";

/** How a scan's files can be divided into tasks. */
export type Splitting = "by arithmetic" | "by index" | "each file" | "all files";

/** `inputs` are the indexes of the pipelines that end in the operator. */
export type PlanSource =
  | {
      readonly kind: "scan";
      readonly operator: TableScan;
      readonly id: number;
      readonly splitting: Splitting;
    }
  | {
      readonly kind: "aggregate";
      readonly operator: HashAggregate;
      readonly inputs: readonly number[];
      /** Whether the aggregate has no keys, and so one group. */
      readonly isSingle: boolean;
    }
  | {
      readonly kind: "sort";
      readonly operator: Sort;
      readonly inputs: readonly number[];
      /** Whether the sort keeps only its first rows. */
      readonly isSingle: boolean;
    }
  | {
      readonly kind: "hash join";
      readonly operator: HashJoin;
      readonly inputs: readonly number[];
      readonly keepsLeft: boolean;
      readonly keepsRight: boolean;
      readonly hasKey: boolean;
      /** Whether `--on-invalid skip` must see all the records of a key together. */
      readonly hasSkipPass: boolean;
    }
  | {
      readonly kind: "limit";
      readonly operator: Limit;
      readonly inputs: readonly number[];
      readonly offset: number;
      /** How many rows it reads at most, with those that it passes over. */
      readonly end?: number;
    }
  | { readonly kind: "reread"; readonly operator: Reread; readonly inputs: readonly number[] }
  | {
      readonly kind: "merge join" | "union";
      readonly operator: Source;
      readonly inputs: readonly number[];
    };

/** The source of each pipeline of a statement. The last pipeline writes the output. */
export type Plan = readonly PlanSource[];

export interface SparkJob extends Job {
  /** There is one plan for each statement. */
  readonly plans: readonly Plan[];
}

/** The source that reads what a pipeline makes. The last pipeline has none. */
export function consumerOf(plan: Plan, pipeline: number): PlanSource | undefined {
  return plan.find((source) => "inputs" in source && source.inputs.includes(pipeline));
}

/** Whether it is a join that must see all of a left row's matches together. */
export function picks(operator: Source): operator is PickingJoin {
  return "picking" in operator;
}

/** Lists a plan's scans in the order of their ids. */
export function scansOf(plan: Plan): TableScan[] {
  const scans = plan.flatMap((source) => (source.kind === "scan" ? source.operator : []));
  return scans.sort((a, b) => a.scanId - b.scanId);
}
