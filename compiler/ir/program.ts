import type { DatasetName } from "../../runtime/core/dataset-name.ts";
import type { CodePage } from "../text/code-page.ts";
import type { Output, OutputColumn } from "./output.ts";
import type { Relation } from "./relation.ts";
import type { Type } from "./types.ts";

/** A checked query. All that is wrong with a query has been reported before one exists. */
export interface Program {
  /** The query's text, for the job's header and help. */
  readonly text: string;
  readonly parameters: readonly DeclaredParameter[];
  readonly statements: readonly Statement[];
  /** The files that its names stand for on this machine. No job may hold these paths. */
  readonly files: readonly string[];
}

/** What DECLARE makes. A job is given its value when it runs. */
export interface DeclaredParameter {
  /** In upper case. */
  readonly name: string;
  /** Text may have `width` characters, or else `length`. */
  readonly type: Type;
  /** The type as it was declared, for messages. */
  readonly typeName: string;
  /** As `--set` would take it. */
  readonly default?: string;
  /** The code pages in which expressions need a text value. Each must have all its characters. */
  readonly pages: readonly CodePage[];
}

export interface Statement {
  readonly relation: Relation;
  /** Under `*` and `*DUMP`, these are the fields of `*`. It is empty if nothing will read them. */
  readonly columns: readonly OutputColumn[];
  readonly output: Output;
  /** Absent for standard output. */
  readonly target?: DatasetName;
}
