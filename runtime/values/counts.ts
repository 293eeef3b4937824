// Checks DEPENDING ON counts.

import type { Batch, FieldInfo } from "../core/batch.ts";
import type { Exact } from "./numbers/exact.ts";

/** A DEPENDING ON count, which is invalid outside its table's range. A count of 0 is always valid. */
export function checkedCount(
  count: Exact,
  min: number,
  max: number,
  rows: Batch,
  at: number,
  field?: FieldInfo,
): number {
  if (count === 0 || !(count < min || count > max)) return Number(count);
  return field ? rows.invalid(field, at) : NaN;
}
