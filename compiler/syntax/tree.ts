import type { DatasetName } from "../../runtime/core/dataset-name.ts";
import type { SourceFile, Span } from "../diagnostics/diagnostic.ts";

/** A query as written. Names are in upper case, and nothing has been looked up yet. */
export interface QuerySyntax {
  readonly file: SourceFile;
  readonly statements: readonly StatementSyntax[];
  /** The extensions to IBM's language that can be recognised without a layout. */
  readonly extensions: readonly Extension[];
}

export interface Located {
  readonly span: Span;
}

export interface Extension extends Located {
  readonly feature: string;
}

export interface StatementSyntax extends Clauses {
  readonly select: SelectList;
  readonly from: SourceSyntax;
  readonly join?: JoinSyntax;
}

/** What may follow the sources, in any order. */
export interface Clauses {
  fromKey?: KeySyntax;
  toKey?: KeySyntax;
  where?: Expression;
  groupBy?: Located & { readonly items: readonly Item[] };
  having?: Located & { readonly condition: Expression };
  orderBy?: OrderSyntax;
  limit?: number;
  create?: DatasetReference;
  options?: readonly FormatOption[];
  template?: TemplateSyntax;
}

export type SelectList = Located &
  (
    | { readonly kind: "star" | "dump" }
    | { readonly kind: "items"; readonly items: readonly (SelectedItem | Wildcard)[] }
  );

export interface SelectedItem extends Located {
  readonly kind: "item";
  readonly item: Item;
  /** The AS name, which keeps its case if it is quoted. */
  readonly alias?: string;
}

/** `ALIAS.*` or `GROUP.*`. */
export interface Wildcard extends Located {
  readonly kind: "wildcard";
  readonly of: FieldReference;
}

export type Item = FieldReference | AggregateSyntax;

export interface FieldReference extends Located {
  readonly kind: "field";
  readonly name: string;
  /** The qualifiers are outermost first, whether written with periods or with OF. */
  readonly qualifiers: readonly string[];
  readonly subscripts: readonly number[];
  /** The reference without quotes or spare blanks. This becomes the name of its column. */
  readonly written: string;
}

export const AGGREGATE_FUNCTIONS = ["COUNT", "SUM", "MIN", "MAX", "AVG"] as const;

export interface AggregateSyntax extends Located {
  readonly kind: "aggregate";
  readonly function: (typeof AGGREGATE_FUNCTIONS)[number];
  /** Absent for `COUNT(*)`. */
  readonly argument?: Item;
  readonly written: string;
}

export interface DatasetReference extends Located {
  readonly name: DatasetName;
}

export interface SourceSyntax extends Located {
  readonly names: readonly DatasetReference[];
  readonly promisesOrder: boolean;
  readonly alias?: Located & { readonly name: string };
  readonly using?:
    | (Located & { readonly kind: "fromdataset" | "deferred" })
    | (DatasetReference & { readonly kind: "name" });
}

export interface JoinSyntax extends Located {
  readonly kind: "inner" | "left" | "right" | "full";
  readonly source: SourceSyntax;
  /** An AND of equalities between fields. */
  readonly on: Operation;
}

export interface KeySyntax {
  readonly field: FieldReference;
  readonly value: LiteralSyntax;
}

export interface OrderSyntax {
  readonly distinct: boolean;
  readonly keys: readonly { readonly item: Item; readonly descending: boolean }[];
}

export type Expression = Item | LiteralSyntax | Operation;

/** An operator with its operands, in the order in which they were written. */
export interface Operation extends Located {
  readonly kind: "operation";
  readonly operator: Operator;
  readonly operands: readonly Expression[];
}

export type Operator =
  | ("AND" | "OR" | "NOT")
  | ("=" | "<>" | "<" | ">" | "<=" | ">=")
  | ("IN" | "LIKE" | "ACSLIKE" | "ON" | "OFF" | "MIXED" | "IS NULL" | "IS NUMERIC")
  /** A level-88 name or a flag's name, used as a condition. */
  | "NAME";

export function isItem(syntax: Expression): syntax is Item {
  return syntax.kind === "field" || syntax.kind === "aggregate";
}

export type LiteralSyntax = TextLiteral | BytesLiteral | NumberLiteral | RelativeLiteral;

export interface TextLiteral extends Located {
  readonly kind: "text";
  readonly text: string;
}

/** `X'C1'` or `B'11000001'`. */
export interface BytesLiteral extends Located {
  readonly kind: "bytes";
  readonly bytes: Uint8Array;
  readonly written: string;
}

export interface NumberLiteral extends Located {
  readonly kind: "number";
  readonly unscaled: bigint;
  readonly scale: number;
}

export interface RelativeLiteral extends Located {
  readonly kind: "relative";
  readonly days: number;
}

/** For each setting, the format options that choose it. The default is first. */
export const FORMAT_SWITCHES = {
  string: ["STRING", "NOSTRING"],
  dictionary: ["DICTIONARY", "NODICTIONARY"],
  compress: ["NOCOMPRESS", "COMPRESS"],
  totals: ["NOTOTALS", "TOTALS", "TOTALSONLY"],
} as const;

export type FormatOption = Located &
  (
    | { readonly kind: keyof typeof FORMAT_SWITCHES | "datePattern"; readonly value: string }
    | { readonly kind: "placeholder"; readonly value: "blanks" | "asterisks" }
    | { readonly kind: "blockSize"; readonly value: number }
    | { readonly kind: "duplicate"; readonly value: readonly Item[] }
  );

export interface TemplateSyntax extends Located {
  readonly sections: readonly SectionSyntax[];
}

export type SectionSyntax = Located & { readonly lines: (readonly PartSyntax[])[] } & (
    | { readonly kind: "header" | "detail" | "footer" }
    | { readonly kind: "break"; readonly by: Item }
  );

export const VALUE_FORMS = ["DSNAME", "VOLSER", "QUOTED"] as const;
/** What follows the colon in `{NAME:QUOTED}`. */
export type ValueForm = (typeof VALUE_FORMS)[number];

export type PartSyntax =
  TextLiteral | (Located & { readonly kind: "today" }) | (Item & { readonly form?: ValueForm });
