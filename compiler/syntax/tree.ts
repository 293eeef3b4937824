import type { DatasetName } from "../../runtime/core/dataset-name.ts";
import type { SourceFile, Span } from "../diagnostics/diagnostic.ts";

/** A query as written. Names are in upper case, and nothing has been looked up yet. */
export interface QuerySyntax {
  readonly file: SourceFile;
  readonly parameters: readonly ParameterDeclaration[];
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

/** `DECLARE NAME type [DEFAULT literal]`. The span is that of the name. */
export interface ParameterDeclaration extends Located {
  readonly name: string;
  readonly type: TypeSyntax;
  readonly default?: LiteralSyntax | TypedLiteral;
}

export interface StatementSyntax extends OutputClauses {
  readonly query: Query;
  /**
   * Whether it has only the forms of the classic language: fields and their aggregates, compared
   * with literals and each other, from one source or one JOIN on equal fields.
   */
  readonly isClassic: boolean;
}

export interface OutputClauses {
  create?: DatasetReference;
  options?: readonly FormatOption[];
  template?: TemplateSyntax;
}

// ---- Queries

export type Query = SelectSyntax | SetOperation;

/** What applies to a query as a whole. */
export interface QueryClauses {
  with?: readonly NamedQuery[];
  orderBy?: OrderSyntax;
  limit?: number;
  offset?: number;
}

/** One name of a WITH. The span is that of the name. */
export interface NamedQuery extends Located {
  readonly name: string;
  readonly columns?: readonly ColumnName[];
  readonly query: Query;
}

export interface ColumnName extends Located {
  /** It keeps its case if it is quoted. */
  readonly name: string;
}

export interface SelectSyntax extends Located, SelectClauses, QueryClauses {
  readonly kind: "select";
  readonly distinct: boolean;
  readonly select: SelectList;
  readonly from: FromSyntax;
}

/** What may follow the sources, in any order. */
export interface SelectClauses {
  fromKey?: KeySyntax;
  toKey?: KeySyntax;
  where?: Expression;
  groupBy?: Located & { readonly items: readonly Expression[] };
  having?: Located & { readonly condition: Expression };
}

/**
 * A run of one operator, taken from left to right. A query in parentheses that has clauses both
 * inside and outside them is a UNION ALL of one operand.
 */
export interface SetOperation extends Located, QueryClauses {
  readonly kind: "set";
  readonly operator: "UNION ALL" | "UNION" | "EXCEPT" | "INTERSECT";
  readonly operands: readonly Query[];
}

/** `star` is a `*` that stands alone. */
export type SelectList = Located &
  (
    | { readonly kind: "star" | "dump" }
    | { readonly kind: "items"; readonly items: readonly (SelectedItem | Wildcard)[] }
  );

export interface SelectedItem extends Located {
  readonly kind: "item";
  readonly item: Expression;
  /** The AS name, which keeps its case if it is quoted. */
  readonly alias?: string;
  /** Where that name is, if AS was left out. */
  readonly bareAlias?: Span;
}

/** `ALIAS.*`, `GROUP.*`, or a `*` beside other items. */
export interface Wildcard extends Located {
  readonly kind: "wildcard";
  readonly of?: FieldReference;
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
  /** What it means if it fits no field. `NULL`, `CURRENT_DATE`, `ABS(3)` and `COUNT(1)` have this. */
  readonly orElse?: Expression;
}

export const AGGREGATE_FUNCTIONS = ["COUNT", "SUM", "MIN", "MAX", "AVG"] as const;

export interface AggregateSyntax extends Located {
  readonly kind: "aggregate";
  readonly function: (typeof AGGREGATE_FUNCTIONS)[number];
  /** Absent for `COUNT(*)`. */
  readonly argument?: Expression;
  readonly distinct: boolean;
  readonly written: string;
}

export interface DatasetReference extends Located {
  readonly name: DatasetName;
}

export type FromSyntax = SourceSyntax | DerivedTable | UnnestSyntax | JoinSyntax;

/** Some data sets, or a WITH name. */
export interface SourceSyntax extends Located {
  readonly kind: "source";
  readonly names: readonly DatasetReference[];
  readonly promisesOrder: boolean;
  readonly alias?: Located & { readonly name: string };
  readonly using?:
    | (Located & { readonly kind: "fromdataset" | "deferred" })
    | (DatasetReference & { readonly kind: "name" });
  readonly type?: Located & { readonly name: string };
}

/** `UNNEST(table) AS alias`. It is the right side of a join that is no RIGHT or FULL one. */
export interface UnnestSyntax extends Located {
  readonly kind: "unnest";
  readonly table: FieldReference;
  readonly alias?: Located & { readonly name: string };
}

/** `(SELECT ...) AS alias (columns)`. */
export interface DerivedTable extends Located {
  readonly kind: "derived";
  readonly query: Query;
  readonly alias?: Located & { readonly name: string };
  readonly columns?: readonly ColumnName[];
}

/** The span is that of its keywords, or of its comma. A comma binds less tightly than JOIN. */
export interface JoinSyntax extends Located {
  readonly kind: "join";
  readonly type: "inner" | "left" | "right" | "full" | "cross" | "comma";
  readonly left: FromSyntax;
  readonly right: FromSyntax;
  readonly on?: Expression;
}

export interface KeySyntax {
  readonly field: FieldReference;
  readonly value: LiteralSyntax;
}

export interface OrderSyntax {
  readonly distinct: boolean;
  readonly keys: readonly SortKeySyntax[];
}

export interface SortKeySyntax {
  readonly item: Expression;
  readonly descending: boolean;
  readonly nulls?: "first" | "last";
}

// ---- Expressions

export type Expression =
  | (Item | LiteralSyntax | TypedLiteral | Keyword | ParameterReference | IntervalSyntax)
  | (Operation | Chain | CallSyntax | CaseSyntax | CastSyntax | SubquerySyntax);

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
  | "BETWEEN"
  /** A sign before anything but digits. */
  | ("+" | "-");

/** A run of operators that bind alike, taken from left to right, so its length costs no stack. */
export interface Chain extends Located {
  readonly kind: "chain";
  readonly first: Expression;
  readonly rest: readonly {
    readonly operator: "+" | "-" | "*" | "/" | "||";
    readonly operand: Expression;
  }[];
}

/**
 * A function by its name. Forms with keywords are plain calls here: `SUBSTRING(s FROM a FOR b)` has
 * `s, a, b`, `POSITION(a IN b)` has `a, b`, and `EXTRACT(YEAR FROM x)` has `'YEAR', x`.
 */
export interface CallSyntax extends Located {
  readonly kind: "call";
  readonly name: string;
  readonly args: readonly Expression[];
}

export interface CaseSyntax extends Located {
  readonly kind: "case";
  /** What each WHEN is compared with, in the simple form. */
  readonly subject?: Expression;
  readonly branches: readonly { readonly when: Expression; readonly then: Expression }[];
  readonly otherwise?: Expression;
}

export interface CastSyntax extends Located {
  readonly kind: "cast";
  readonly operand: Expression;
  readonly type: TypeSyntax;
  /** Set for TRY_CAST. */
  readonly isLenient: boolean;
}

/** Synonyms have been replaced, and sizes are within their limits. */
export type TypeSyntax = Located &
  (
    | { readonly name: "DECIMAL"; readonly digits: number; readonly scale: number }
    | { readonly name: "CHAR"; readonly length: number }
    | { readonly name: "VARCHAR"; readonly length?: number }
    | { readonly name: "INTEGER" | "BIGINT" | "DOUBLE" | "DATE" | "TIME" | "TIMESTAMP" }
  );

/** `(SELECT ...)`, `EXISTS (SELECT ...)` or `operand IN (SELECT ...)`. */
export type SubquerySyntax = Located & { readonly kind: "subquery"; readonly query: Query } & (
    { readonly test: "value" | "exists" } | { readonly test: "in"; readonly operand: Expression }
  );

/** `:NAME`. */
export interface ParameterReference extends Located {
  readonly kind: "parameter";
  readonly name: string;
}

/** `INTERVAL 3 MONTH`. A quoted count, as in `INTERVAL '3' MONTH`, is a number here. */
export interface IntervalSyntax extends Located {
  readonly kind: "interval";
  readonly count: Expression;
  readonly unit: "DAY" | "MONTH" | "YEAR";
}

/** `DATE '2024-01-31'` and the like. The text has not been checked. */
export interface TypedLiteral extends Located {
  readonly kind: "typed";
  readonly type: "DATE" | "TIME" | "TIMESTAMP";
  readonly text: string;
}

/** It stands only as the `orElse` of a field. */
export interface Keyword extends Located {
  readonly kind: "keyword";
  readonly name: "NULL" | "TRUE" | "FALSE";
}

export function isItem(syntax: Expression): syntax is Item {
  return syntax.kind === "field" || syntax.kind === "aggregate";
}

export type LiteralSyntax = TextLiteral | BytesLiteral | NumberLiteral | RelativeLiteral;

export function isLiteral(syntax: Expression): syntax is LiteralSyntax {
  return ["text", "bytes", "number", "relative"].includes(syntax.kind);
}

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
  | TextLiteral
  | (Located & { readonly kind: "today" })
  | ((Item | ParameterReference) & { readonly form?: ValueForm });
