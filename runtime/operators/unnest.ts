// What operators need where one record can make many rows.

import type { Source } from "../core/pipeline.ts";
import type { Morsel } from "../core/reader.ts";
import type { PreAggregation } from "./aggregate/pre-aggregation.ts";
import type { TableScan } from "./table-scan.ts";

/** Called before each element, since a batch can make more groups than it has records. */
export function makeRoom(groups: PreAggregation): void {
  if (groups.count > 0.75 * groups.capacity) groups.mergeIntoTable();
}

/** Hides that a join's input is a scan. The join then numbers its rows, as their records cannot. */
export function elementsOf(scan: TableScan): Source<Morsel> {
  return {
    sequential: scan.sequential,
    prepare: (executor) => scan.prepare(executor),
    tasks: (executor, isSequential) => scan.tasks(executor, isSequential),
    batches: (morsel, thread) => scan.batches(morsel, thread),
  };
}
