/** The output forms that `--format` can name. */
export const FORMAT_NAMES = ["csv", "jsonl", "parquet", "report", "records", "dictionary"] as const;

/** What decides the meaning of a query: the compile flags, in camel case. */
export interface CheckOptions {
  /** Where data sets, layouts and the catalog are. By default `$MQFL_ROOT`, else the current folder. */
  readonly root?: string;
  /** The path or paths of each ddname or dsname. */
  readonly dd?: Readonly<Record<string, string | readonly string[]>>;
  /** The layout file for each layout name or source name. */
  readonly layout?: Readonly<Record<string, string>>;
  readonly recfm?: string;
  readonly lrecl?: number;
  readonly codepage?: string;
  readonly odo?: "slide" | "max";
  readonly float?: "ibm" | "ieee";
  readonly nuls?: "keep" | "blank";
  /** How many header records to pass over in each file. */
  readonly skip?: number;
  /** How many trailer records to pass over in each file. */
  readonly skipLast?: number;
  /** How many bytes each file has before its first record. */
  readonly headerBytes?: number;
  /** How many bytes each file has after its last record. */
  readonly trailerBytes?: number;
  /** How many bytes at the start of each record the layout leaves out. */
  readonly prefixBytes?: number;
  /** Whether a copybook's 01 levels all start at offset 0, or follow one another. */
  readonly level01?: "alternatives" | "consecutive";
  /** The name of the FD to use, if the layout is a whole COBOL program. */
  readonly fd?: string;
  /** The form of the last statement's output. */
  readonly format?: (typeof FORMAT_NAMES)[number];
  /** Keeps the shape of the last statement's records, in JSON Lines or Parquet. */
  readonly nested?: boolean;
  /** Refuses extensions to IBM's language, and makes warnings errors. */
  readonly strict?: boolean;
  /** Makes a module that exports `run` and `rows`, to be saved as `.mjs`, and its types. */
  readonly library?: boolean;
}
