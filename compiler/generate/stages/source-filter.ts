import { requiredNames } from "../../ir/required-names.ts";
import type { StatementPlan } from "../../plan/plan.ts";
import { comment } from "../code.ts";
import { requireCondition } from "../conditions/index.ts";
import type { LoopRow } from "../loop.ts";

/** Applies WHERE to a record or a pair. Names are checked here, while a fault has a record to name. */
export function filterSourceRow({ statement, filter }: StatementPlan, row: LoopRow): void {
  if (filter) requireCondition(filter, row);
  for (const name of requiredNames(statement)) {
    row.add(comment(`{${name.field.name}:${name.kind}}`));
    row.add(row.operands.requireName?.(name, row));
  }
}
