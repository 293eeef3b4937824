import type { DatasetName } from "./input/dataset-name.ts";
import type { Batch } from "./batch.ts";
import type { Emitter } from "./engine/emit.ts";
import type { RowBuffer } from "./row-buffer.ts";

/** What the compiler generates. */
export interface Job {
  readonly query: string;
  /** The data sets that it reads, other than those that it has created itself. */
  readonly needs: readonly DatasetName[];
  readonly statements: readonly Statement[];
  /** In a library: the last statement again, with objects for its output. */
  readonly objects?: ObjectStatement;
  /** For a job that has its process to itself, to be called before it starts. */
  readonly setUpProcess?: (settings: Settings) => void;
}

export interface Statement {
  readonly rows: Emitter;
  /** Absent for standard output. */
  readonly target?: DatasetName;
  /** Finds the target's file. */
  readonly fileOf?: (target: DatasetName, places: Places, query: string) => TargetFile;
  readonly format: (run: Run) => Format;
  /** For a form that keeps control characters: its text, made safe to show. */
  readonly onTerminal?: (text: string) => string;
}

export interface TargetFile {
  /** `-` is standard output. */
  readonly file: string;
  /** Present if the file's name asks for compression. */
  readonly encode?: (chunks: Chunks) => Chunks;
}

export interface ObjectStatement {
  readonly rows: Emitter;
  readonly toObjects: (rows: Batch) => Record<string, unknown>[];
}

/** Whole rows, in order. Each chunk lasts until the next is asked for. */
export type Chunks = AsyncIterable<Uint8Array> | Iterable<Uint8Array>;

/** The part of an output form that sees the rows in order. */
export interface Format {
  /** For making the rows, where the format needs the memory that more would take. */
  readonly mostThreads?: number;
  /** Instead of the three below: makes all of the target's bytes. */
  recode?(chunks: Chunks): AsyncIterable<Uint8Array>;
  header?(out: RowBuffer): void;
  /** Gets whole rows, which it must copy to keep. Without it they go to the target as they are. */
  rows?(chunk: Uint8Array, out: RowBuffer): void;
  footer?(out: RowBuffer): void;
}

/** The options that every thread sees. They are plain data, so that they can be posted. */
export interface Settings {
  /** Days since 1970-01-01. */
  readonly today: number;
  readonly onInvalid: "fail" | "null" | "skip";
  readonly formulaGuard: boolean;
  /** Absent: as many as the input repays. */
  readonly threads?: number;
  /** The budget, in bytes. */
  readonly memory: number;
  readonly tmp: string;
}

export interface WithSettings {
  readonly settings: Settings;
}

/** How names become paths. */
export interface Places {
  readonly root: string;
  /** The paths that `--dd` gives, by name in upper case. */
  readonly dd: ReadonlyMap<string, readonly string[]>;
}

export interface Stats {
  recordsRead: number;
  rowsWritten: number;
  bytesRead: number;
  bytesSpilled: number;
  invalidValues: number;
  /** The most that any statement used. */
  threads: number;
}

/** One run of a job, as the coordinating thread sees it. */
export interface Run {
  readonly settings: Settings;
  readonly places: Places;
  /** The job's own file, which each worker thread loads. */
  readonly jobFile: string | URL;
  readonly signal?: AbortSignal;
  readonly stats: Stats;
  /** The sum of the sizes of the files found so far; Infinity once one has no known size. */
  bytesExpected: number;
  warn(message: string): void;
  note(message: string): void;
}
