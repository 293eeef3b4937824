import type { Tally } from "../engine/tally.ts";
import type { InputFile, Shard } from "../input/source.ts";
import type { Settings } from "../run.ts";

// What the driver asks of a Node process. templates/spark/ has the other end.

/** What the driver does around a statement. */
export type DriverStep =
  | { readonly step: "start"; readonly args: readonly string[]; readonly command: string }
  | { readonly step: "plan"; readonly args: readonly string[]; readonly statement: number }
  | (StatementStep & { readonly step: "assemble"; readonly target: string })
  | (StatementStep & { readonly step: "report"; readonly tallies: readonly Tally[] })
  | { readonly step: "fail"; readonly failure: TaskFailure };

export interface StatementStep {
  readonly statement: number;
  readonly settings: Settings;
  readonly quiet?: boolean;
  /** By side, with absolute paths. */
  readonly files: readonly (readonly InputFile[])[];
}

/** Cuts a file into shards. */
export interface IndexStep extends StatementStep {
  readonly step: "index";
  readonly side: number;
  readonly file: number;
  readonly size: number;
}

/** One partition of one stage. */
export interface TaskStep extends StatementStep {
  readonly step: "task";
  readonly partition: number;
  /** The generated function to run. Without one, the task makes pairs from a join's entries. */
  readonly phase?: string;
  readonly input: TaskInput;
  readonly output: TaskOutput;
  /** Under LIMIT, how many rows the partitions before this one give. */
  readonly rowsBefore?: number;
}

export interface TaskInput {
  /** Without `file`, all of the source's files; without `shard`, all of the file. */
  readonly records?: { readonly file?: number; readonly shard?: Shard };
  /** A join's frames are the whole of its right side. */
  readonly broadcast?: "probe" | "unmatched";
}

export type TaskOutput =
  /** Frames, in order. */
  | { readonly kind: "frames"; readonly tag: number }
  /** Only the outcome. */
  | { readonly kind: "count" }
  /** One frame: for each entry of a broadcast side, whether it was matched. */
  | { readonly kind: "matched" }
  /** In the outcome, some keys in hex and the bytes that each stands for. */
  | { readonly kind: "sample"; readonly count: number }
  /** Frames tagged with their partitions, by hash or by these cuts between ranges of keys. */
  | { readonly kind: "hash"; readonly partitions: number }
  | { readonly kind: "range"; readonly cuts: readonly string[] }
  /** A file: only the rows, or whole in its format. One frame then has its path. */
  | { readonly kind: "file"; readonly path: string; readonly isWhole: boolean };

export interface TaskFailure {
  readonly message: string;
  readonly hints: readonly string[];
}
