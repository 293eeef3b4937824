import type { Type } from "./types.ts";

/** A value that is computed for each row. A condition is an `Expr` whose type is boolean. */
export type Expr = Column | Literal | ParameterValue | Call | Subquery;

/** A value that a relation gives. There is one object for each, so `===` compares. */
export interface Column {
  readonly kind: "column";
  /** The id is unique in its statement. */
  readonly id: number;
  /** The name is used in comments and messages, as in `N(2,1)` or `SUM(COST)`. */
  readonly name: string;
  readonly type: Type;
  /** Whether valid data can make it NULL, anywhere in the statement. */
  readonly nullable: boolean;
  /** Whether reading it can meet an invalid value. */
  readonly fallible: boolean;
}

export interface Literal {
  readonly kind: "literal";
  readonly type: Type;
  readonly nullable: false;
  /** The bytes of text, the digits of a decimal without its point, or a date as yyyyddd. */
  readonly value: Uint8Array | bigint;
}

/** The value of one of the program's parameters. */
export interface ParameterValue {
  readonly kind: "parameter";
  readonly index: number;
  readonly name: string;
  readonly type: Type;
  readonly nullable: false;
}

/**
 * The planner turns each of these into a join, so the generator sees none. `relation.ts` adds its
 * `relation`, since that file depends on this one.
 */
export interface Subquery {
  readonly kind: "subquery";
  readonly test: "exists" | "in" | "value";

  /** What the relation selects. EXISTS has none. */
  readonly value?: Expr;
  /** For IN: what is looked for. */
  readonly args: readonly Expr[];
  /** The columns that it reads of the query around it. */
  readonly outer: readonly Column[];
  /** How it begins, for messages. */
  readonly written: string;
  readonly type: Type;
  readonly nullable: boolean;
}

/** Every operator is a call. `compiler/functions` says what each function means. */
export interface Call {
  readonly kind: "call";
  readonly function: FunctionName;
  readonly args: readonly Expr[];
  readonly type: Type;
  readonly nullable: boolean;
}

export type FunctionName = Connective | Predicate | Assertion | ValueFunction;

export type Connective = "AND" | "OR" | "NOT";
export type Comparison = "=" | "<>" | "<" | ">" | "<=" | ">=";
export type Predicate =
  | Comparison
  | ("IN" | "LIKE" | "ACSLIKE" | "ON" | "OFF" | "MIXED" | "IS NULL" | "IS NUMERIC")
  | ("SAME" | "INVALID" | "REJECTS");
/** A condition that is always true, and reports an error in the data if its rule is broken. */
export type Assertion = "ASCENDING" | "DSNAME" | "VOLSER";
export type ValueFunction =
  ChoiceFunction | NumberFunction | TextFunction | DateFunction | TimeFunction | Conversion;

export type ChoiceFunction = "NULL" | "CASE" | "COALESCE" | "GREATEST" | "LEAST";

export type NumberFunction =
  ("+" | "-" | "*" | "/" | "NEGATE") | ("ABS" | "MOD" | "ROUND" | "TRUNC" | "FLOOR" | "CEIL");

export type TextFunction =
  | ("||" | "SUBSTR" | "LEFT" | "RIGHT" | "TRIM" | "LTRIM" | "RTRIM" | "UPPER" | "LOWER")
  | ("LENGTH" | "POSITION" | "REPLACE" | "LPAD" | "RPAD" | "QUALIFIER" | "HEX");

export type DateFunction =
  | ("TODAY" | "AS_DATE" | "KNOWN_DATE" | "ADD_DAYS" | "ADD_MONTHS" | "DAYS_BETWEEN")
  | ("EXTRACT" | "DATE_TRUNC" | "TO_DATE" | "TO_CHAR");

export type TimeFunction = "TO_TIME" | "TO_TIMESTAMP" | "SECONDS_BETWEEN";

/** CONVERT is a cast that the query did not write. */
export type Conversion = "CAST" | "TRY_CAST" | "CONVERT";
