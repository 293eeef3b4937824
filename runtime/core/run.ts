/** The options that every thread sees. They are plain data, so that they can be posted. */
export interface Settings {
  /** Days since 1970-01-01. */
  readonly today: number;
  readonly onInvalid: "fail" | "null" | "skip";
  readonly formulaGuard: boolean;
  /** If this is absent, the executor chooses by the size of the input. */
  readonly threads?: number;
  /** The budget in bytes, if one was given. `memoryOf` supplies the default. */
  readonly memory?: number;
  /** The folder for spill files, if one was given. */
  readonly tmp?: string;
  /** The value of each parameter, if the query has any. */
  readonly parameters?: readonly ParameterValue[];
}

/**
 * A checked value, in a form that JSON keeps exact. A scalar is the digits of the number that stands
 * for it. Text is its bytes in hex, by the name of each code page that it is needed in.
 */
export type ParameterValue = string | Readonly<Record<string, string>>;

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

/** One run of a job, as the main thread sees it. */
export interface Run {
  readonly settings: Settings;
  readonly places: Places;
  /** The job's own file, which each worker thread loads. It is `-` for standard input. */
  readonly jobFile: string | URL;
  readonly signal?: AbortSignal;
  readonly stats: Stats;
  /** The total size of the files found so far. It is Infinity if one has no known size. */
  bytesExpected: number;
  warn(message: string): void;
  note(message: string): void;
}
