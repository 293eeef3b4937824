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
  /** The task only makes pairs from the entries of the join that starts the pipeline. */
  readonly makesPairs?: boolean;
  readonly input: TaskInput;
  readonly output: TaskOutput;
  /** Under LIMIT, how many rows the partitions before this one give. */
  readonly rowsBefore?: number;
}

export interface TaskInput {
  /**
   * Without `file`, the task reads all of the scan's files. Without `split`, it reads a whole file.
   */
  readonly records?: { readonly file?: number; readonly split?: Split };
  /** If this is set, the frames hold the whole right side of a join. */
  readonly broadcast?: "probe" | "unmatched";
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
