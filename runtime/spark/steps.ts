import type { Metrics } from "../core/metrics.ts";
import type { InputFile, Split } from "../core/reader.ts";
import type { Settings } from "../core/run.ts";

// What the driver asks of a Node process. templates/spark/ has the other end.

/** What the driver does around a statement. */
export type DriverStep =
  | { readonly step: "start"; readonly args: readonly string[]; readonly command: string }
  | { readonly step: "plan"; readonly args: readonly string[]; readonly statement: number }
  | (StatementStep & { readonly step: "assemble"; readonly target: string })
  | (StatementStep & { readonly step: "report"; readonly metrics: readonly Metrics[] })
  | { readonly step: "fail"; readonly failure: TaskFailure };

export interface StatementStep {
  readonly statement: number;
  readonly settings: Settings;
  readonly quiet?: boolean;
  /** The files of each scan, with absolute paths. */
  readonly files: readonly (readonly InputFile[])[];
}

/** Divides a file into splits. */
export interface IndexStep extends StatementStep {
  readonly step: "index";
  readonly scan: number;
  readonly file: number;
  readonly size: number;
}

/** Runs one partition of one pipeline. */
export interface TaskStep extends StatementStep {
  readonly step: "task";
  readonly partition: number;
  /** The pipeline's index in the statement's plan. */
  readonly pipeline: number;
  /** Its share of the source of each pipeline that its rows stream through, by index. */
  readonly input: Readonly<Record<number, Share | undefined>>;
  readonly output: TaskOutput;
  /** Under LIMIT, how many rows the partitions before this one give. */
  readonly rowsBefore?: number;
}

/** What one task does of one source. A source that needs only the frames has none. */
export interface Share {
  /** A scan without `file` reads all of its files. Without `split`, it reads a whole file. */
  readonly file?: number;
  readonly split?: Split;
  /**
   * For "probe" and "unmatched", the next frames hold the join's whole right side. For "pair", the
   * frames hold entries of both sides, and the task only makes their pairs.
   */
  readonly join?: "probe" | "unmatched" | "pair";
  /** Whether a failure has ended a join's left side, so that no right row counts as unmatched. */
  readonly isLeftCut?: boolean;
  /** The place of the first pair that fails. Only the pairs before it are made. */
  readonly until?: string;
  /** Which input of a union the rows come from. */
  readonly branch?: number;
  /** How many rows a limit has read in the partitions before this one. */
  readonly rowsBefore?: number;
}

export type TaskOutput =
  /** The task sends its rows as frames, in order. */
  | { readonly kind: "frames"; readonly tag: number }
  /** The task sends only its outcome. */
  | { readonly kind: "count" }
  /** The task sends one frame, which tells for each broadcast entry whether it was matched. */
  | { readonly kind: "matched" }
  /** The outcome has a sample of the keys in hex, and the size of all the entries. */
  | { readonly kind: "sample"; readonly count: number }
  /** Each frame is tagged with its partition, chosen by hash or by the key boundaries in `cuts`. */
  | { readonly kind: "hash"; readonly partitions: number }
  | { readonly kind: "range"; readonly cuts: readonly string[] }
  /** The task writes a file, of bare rows or in the full format, and sends its path in a frame. */
  | { readonly kind: "file"; readonly path: string; readonly isWhole: boolean };

export interface TaskFailure {
  readonly message: string;
  readonly hints: readonly string[];
}
