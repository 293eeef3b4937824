// Where a computed value can be invalid.

import { JobError } from "../core/errors.ts";

/** What a function calls when it has no valid result. It throws, or gives NULL. */
export interface Site {
  fail(problem: string): number;
}

/** The site of TRY_CAST, and of whatever else takes an invalid value for NULL. */
export const LENIENT: Site = { fail: () => NaN };

/** A subquery that stands for a value has given `count` rows. It gives true, for use before `&&`. */
export function checkOneRow(count: number, subquery: string): true {
  if (!(count > 1)) return true;
  throw new JobError(`the subquery ${subquery} stands for one value, but gives more than one row`, [
    "narrow its WHERE, take MIN or MAX of its column, or add ORDER BY and LIMIT 1",
  ]);
}
