import type { DatasetName } from "../../runtime/input/dataset-name.ts";
import type { Recfm } from "../../runtime/input/source.ts";
import type { Dictionary } from "../../runtime/stored/dictionary.ts";
import type { Layout } from "../layouts/layout.ts";
import type { CodePage } from "../text/code-page.ts";
import type { Condition, Literal } from "./condition.ts";
import type { Aggregate, FieldOperand, Operand } from "./operand.ts";
import type { Output } from "./output.ts";

/** A checked query. All that is wrong with a query has been reported before one exists. */
export interface Program {
  /** The query's text, for the job's header and help. */
  readonly text: string;
  readonly statements: readonly Statement[];
  /** The files that its names stand for on this machine. No job may hold these paths. */
  readonly files: readonly string[];
}

export interface Statement {
  readonly from: Source;
  readonly join?: Join;
  readonly fromKey?: KeyBound;
  readonly toKey?: KeyBound;
  readonly where?: Condition;
  readonly grouping?: Grouping;
  /** Under `*` and `*DUMP`, the fields that `*` stands for; empty if nothing will read them. */
  readonly columns: readonly Column[];
  readonly ordering?: Ordering;
  readonly limit?: number;
  readonly output: Output;
  /** Absent for standard output. */
  readonly target?: DatasetName;
}

export interface Source {
  readonly names: readonly DatasetName[];
  readonly alias?: string;
  readonly layout: Layout;
  readonly attributes: Attributes;
  /** Present when the data sets are self-defining. Their records are fixed. */
  readonly dictionary?: Dictionary;
  /** NOSORT. */
  readonly promisesOrder: boolean;
}

export interface Attributes {
  readonly recfm: Recfm;
  /** The length of a fixed record, and of a TEXT record once padded. */
  readonly lrecl: number;
  readonly page: CodePage;
  readonly odo: "slide" | "max";
  readonly float: "ibm" | "ieee";
  readonly nuls: "keep" | "blank";
  /** For each of the source's names, how many header records it has. */
  readonly skip: readonly number[];
  /** What was detected or is a default, and so may be wrong for the file that a job meets. */
  readonly assumed?: readonly ("recfm" | "codepage")[];
}

export interface Join {
  readonly kind: "inner" | "left" | "right" | "full";
  readonly source: Source;
  /** Each pair is text with text, two numbers, or a date with a date or a seven-digit number. */
  readonly keys: readonly { readonly left: FieldOperand; readonly right: FieldOperand }[];
}

export interface KeyBound {
  readonly operand: FieldOperand;
  /** Bytes are not padded here: they compare with as much of the field as they cover. */
  readonly value: Literal;
  /** For each of the source's names, whether it declares this field as its key. */
  readonly isDeclaredKey: readonly boolean[];
}

export interface Grouping {
  /** Empty when only aggregates are selected. */
  readonly keys: readonly FieldOperand[];
  /** Each one that the columns or HAVING use, once. */
  readonly aggregates: readonly Aggregate[];
  /** Some aggregates count only the rows that meet a condition. */
  readonly filters: ReadonlyMap<Aggregate, Condition>;
  /** Over `keys` and `aggregates`. */
  readonly having?: Condition;
}

export interface Column {
  readonly name: string;
  readonly operand: Operand;
}

export interface Ordering {
  readonly distinct: boolean;
  readonly keys: readonly { readonly operand: Operand; readonly descending: boolean }[];
}
