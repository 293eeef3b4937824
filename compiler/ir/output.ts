import type { Dictionary } from "../../runtime/stored/dictionary.ts";
import type { ValueForm } from "../syntax/tree.ts";
import type { CodePage } from "../text/code-page.ts";
import type { Column } from "./expr.ts";
import type { AggregateCall } from "./relation.ts";
import type { Struct } from "./shape.ts";
import type { Type } from "./types.ts";

export interface OutputColumn {
  readonly name: string;
  readonly value: Column;
  /** Set unless it is a field, or the MIN or MAX of one. Its type may be far wider than its values. */
  readonly isComputed?: boolean;
}

/** The form of a statement's output. Columns are named by their index in the statement. */
export type Output =
  | { readonly kind: "csv" | "jsonl"; readonly dates: DateStyle }
  | { readonly kind: "parquet" }
  /** `SELECT *DUMP`. Like `copy`, it needs one source and no grouping. */
  | { readonly kind: "dump" }
  /** The records byte for byte, in the input's framing. */
  | { readonly kind: "copy" }
  | NestedOutput
  | ReportOutput
  | TemplateOutput
  | RecordsOutput;

/** `--nested`. It needs one source and no grouping. */
export interface NestedOutput {
  readonly kind: "nested";
  readonly format: "jsonl" | "parquet";
  readonly dates: DateStyle;
  readonly shape: Struct;
}

export interface DateStyle {
  /** `YYYYDDD`, or `YYYY`, `MM` and `DD` with the punctuation between them. */
  readonly pattern: string;
  /** How "no date" and 1940.001 are shown. Without it, only "no date" is blank. */
  readonly placeholder?: "blanks" | "asterisks";
}

/** What reports and templates share. */
export interface TextStyle {
  readonly compress: boolean;
  readonly dates: DateStyle;
  /** The columns left blank where they repeat the previous row. */
  readonly duplicates: readonly number[];
  readonly fixed?: FixedBlocks;
}

/** `FB blksize`. The record length holds the widest possible line. */
export interface FixedBlocks {
  readonly blockSize: number;
  readonly recordLength: number;
  readonly page: CodePage;
}

export interface ReportOutput extends TextStyle {
  readonly kind: "report";
  readonly headings: boolean;
  readonly totals: "none" | "last" | "only";
  /** For each column, its total if it has one. */
  readonly sums: readonly (AggregateCall | undefined)[];
}

export interface TemplateOutput extends TextStyle {
  readonly kind: "template";
  readonly header: readonly TemplateLine[];
  readonly detail: readonly TemplateLine[];
  /** The breaks are listed outermost first. */
  readonly breaks: readonly { readonly column: number; readonly lines: readonly TemplateLine[] }[];
  readonly footer: readonly TemplateLine[];
}

export type TemplateLine = readonly TemplatePart[];

export type TemplatePart =
  | { readonly kind: "text"; readonly text: string }
  | { readonly kind: "today" }
  | ParameterPart
  /** A header cannot have this. In a break or the footer, it is the value in the last row. */
  | { readonly kind: "column"; readonly column: number; readonly form?: ValueForm }
  /** This covers a break's run, or else all the rows so far. */
  | { readonly kind: "aggregate"; readonly call: AggregateCall; readonly form?: ValueForm };

/** `{:NAME}`. */
export interface ParameterPart {
  readonly kind: "parameter";
  /** Its place in `Program.parameters`. */
  readonly index: number;
  readonly type: Type;
  readonly form?: ValueForm;
}

/** Values in their stored encoding, in fixed records. */
export interface RecordsOutput {
  readonly kind: "records";
  /** There is one place for each column. */
  readonly places: readonly StoredPlace[];
  /** Any bytes past the last place are blanks. */
  readonly recordLength: number;
  /** The code pages of the columns that are stored as characters, zoned numbers included. */
  readonly textPages: readonly CodePage[];
  /** Present for the self-defining form. */
  readonly dictionary?: Dictionary;
  readonly fixed?: FixedBlocks;
}

/**
 * Where a column is stored. A field keeps its bytes. Among computed values, text keeps its bytes, a
 * float has the eight or four bytes of its precision, and any other is its number, packed.
 */
export interface StoredPlace {
  readonly offset: number;
  readonly length: number;
  /** The byte that fills it for NULL. */
  readonly blank: number;
  /** The offset of a byte that is 1 for NULL and else 0. */
  readonly nullFlag?: number;
  /** Set if the value is encoded anew, and is not a copy of a field's bytes. */
  readonly isComputed?: boolean;
  /** The form of a computed float. */
  readonly float?: "ibm" | "ieee";
}
