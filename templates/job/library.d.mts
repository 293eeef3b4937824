// Made by mqflc {{version}}, for the library beside it.

{{declarations}}

/** Runs every statement, as the command does. Errors reject. */
export declare function run(options?: RunOptions): Promise<RunResult>;

/**
 * Runs the earlier statements, then gives the rows of the last one instead of writing them.
 * Reading stops when the loop over them ends.
 */
export declare function rows(options?: RunOptions): RowStream<Row>;
