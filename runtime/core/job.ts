import type { Batch } from "./batch.ts";
import type { DatasetName } from "./dataset-name.ts";
import type { ParameterSpec } from "./parameters.ts";
import type { ExecutorClass, OutputPipeline } from "./pipeline.ts";
import type { RowBuffer } from "./row-buffer.ts";
import type { Places, Run, Settings, Stats } from "./run.ts";

/** What the compiler generates. */
export interface Job {
  readonly query: string;
  /** The data sets that it reads, other than those that it creates itself. */
  readonly needs: readonly DatasetName[];
  /** Absent if the query declares none. */
  readonly parameters?: readonly ParameterSpec[];
  readonly statements: readonly Statement[];
  /** Only a library has this: the last statement again, with objects as its output. */
  readonly objects?: ObjectStatement;
  readonly Executor: ExecutorClass;
  /** A tiny job shows no progress. */
  readonly Progress?: new () => ProgressDisplay;
  /** Called before the job starts, if it has the process to itself. */
  readonly setUpProcess?: (settings: Settings) => void;
}

export interface Statement {
  readonly rows: OutputPipeline;
  readonly format: (run: Run) => Format;
  /** Absent for standard output. */
  readonly target?: Target;
  /** For a format that keeps control characters: makes its bytes safe if they go to a terminal. */
  readonly filterWrite?: (write: Write) => Write;
}

export interface ObjectStatement {
  readonly rows: OutputPipeline;
  readonly toObjects: (rows: Batch) => Record<string, unknown>[];
}

/** The data set that CREATE names. */
export interface Target {
  readonly name: DatasetName;
  /** Its path, which is `-` for standard output. `query` is the job's text. */
  locate(places: Places, query: string): string;
  /** Writes the target completely or not at all. */
  write(chunks: Chunks, run: Run, query: string, write: Write): Promise<void>;
}

/** Writes all the bytes. They may be overwritten as soon as it has finished. */
export type Write = (fd: number, bytes: Uint8Array) => void | Promise<void>;

/** Whole rows, in order. Each chunk lasts until the next is asked for. */
export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** The part of an output form that sees the rows in order. */
export interface Format {
  /** Limits the threads that make rows, if the format needs their memory. */
  readonly mostThreads?: number;
  /** Makes all of the target's bytes. A format has either this or the three methods below. */
  recode?(chunks: Chunks, Executor: ExecutorClass): AsyncIterable<Uint8Array>;
  header?(out: RowBuffer): void;
  /** Takes whole rows, and must copy any that it keeps. Without it, rows are written unchanged. */
  rows?(chunk: Uint8Array, out: RowBuffer): void;
  footer?(out: RowBuffer): void;
}

/** A line on the terminal that shows how far a job has come. */
export interface ProgressDisplay {
  start(job: Job, run: Run): void;
  /** Clears the line before other text is written to a descriptor. */
  hide(fd: number): void;
  /** Ends the display. Given the stats of a successful job, it prints a summary. */
  stop(stats?: Stats): void;
}
