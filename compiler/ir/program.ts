import type { DatasetName } from "../../runtime/core/dataset-name.ts";
import type { Output, OutputColumn } from "./output.ts";
import type { Relation } from "./relation.ts";

/** A checked query. All that is wrong with a query has been reported before one exists. */
export interface Program {
  /** The query's text, for the job's header and help. */
  readonly text: string;
  readonly statements: readonly Statement[];
  /** The files that its names stand for on this machine. No job may hold these paths. */
  readonly files: readonly string[];
}

export interface Statement {
  readonly relation: Relation;
  /** Under `*` and `*DUMP`, these are the fields of `*`. It is empty if nothing will read them. */
  readonly columns: readonly OutputColumn[];
  readonly output: Output;
  /** Absent for standard output. */
  readonly target?: DatasetName;
}
