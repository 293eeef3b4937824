// A library's declaration file is made from the interfaces here, comments included.
import type { Stats } from "../core/run.ts";

/** The job's flags, in camel case. */
export interface RunOptions {
  /** Where the data sets are. By default `$MQFL_ROOT`, else the current folder. */
  readonly root?: string;
  /** The path or paths of each ddname or dsname. `-` is standard input or output. */
  readonly dd?: Readonly<Record<string, string | readonly string[]>>;
  /** The value of each parameter that the query declares. */
  readonly set?: Readonly<Record<string, string | number | bigint | undefined>>;
  /** The day that `*` stands for, as YYYY-MM-DD. By default the local date. */
  readonly today?: string;
  /** What invalid bytes do: stop the job (the default), count as NULL, or drop their record. */
  readonly onInvalid?: "fail" | "null" | "skip";
  /** Leaves alone CSV text that a spreadsheet would take for a formula. */
  readonly noFormulaGuard?: boolean;
  /** `false` is another way to say `noFormulaGuard`. */
  readonly formulaGuard?: boolean;
  /** By default, more for a larger input. */
  readonly threads?: number;
  /** The budget for sorting, grouping and joining: a number of bytes, or a size such as "512M". */
  readonly memory?: number | string;
  /** The folder for what does not fit the budget. */
  readonly tmp?: string;
  /** Has no effect: a library prints no messages. */
  readonly quiet?: boolean;
  /** Has no effect: a library always gives its figures. */
  readonly stats?: boolean;
  /** Stops the run, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal;
}

/** What the command would have written to standard error. */
export interface RunResult {
  readonly stats: Stats;
  readonly warnings: string[];
  readonly notes: string[];
}

/** The rows, read as they are asked for. The figures and messages are complete when they end. */
export interface RowStream<Row> extends AsyncIterableIterator<Row>, RunResult {}
