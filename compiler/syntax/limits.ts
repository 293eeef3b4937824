export const MAX_NESTING = 200;
export const MAX_SOURCES = 64;
export const MAX_IN_VALUES = 100_000;
export const MAX_COLUMNS = 10_000;
/** A file with this many syntax errors is not a query at all. */
export const MAX_SYNTAX_ERRORS = 1000;
/** Enough to write out the largest and the smallest floating-point numbers. */
export const MAX_LITERAL_DIGITS = 400;
