// Where a computed value can be invalid.

/** What a function calls when it has no valid result. It throws, or gives NULL. */
export interface Site {
  fail(problem: string, hint?: string): number;
}

/** The site of TRY_CAST, and of whatever else takes an invalid value for NULL. */
export const LENIENT: Site = { fail: () => NaN };
