import type { Type } from "./types.ts";

/** A value that is computed for each row. A condition is an `Expr` whose type is boolean. */
export type Expr = Column | Literal | Call;

/** A value that a `Scan` or an `Aggregate` gives. There is one object for each, so `===` compares. */
export interface Column {
  readonly kind: "column";
  /** The id is unique in its statement. */
  readonly id: number;
  /** The name is used in comments and messages, as in `N(2,1)` or `SUM(COST)`. */
  readonly name: string;
  readonly type: Type;
  /** Whether valid data can make it NULL, anywhere in the statement. */
  readonly nullable: boolean;
  /** Whether reading it can meet invalid bytes. */
  readonly fallible: boolean;
}

export interface Literal {
  readonly kind: "literal";
  readonly type: Type;
  readonly nullable: false;
  /** The bytes of text, the digits of a decimal without its point, or a date as yyyyddd. */
  readonly value: Uint8Array | bigint;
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
  | ("INVALID" | "REJECTS");
/** A condition that is always true, and reports an error in the data if its rule is broken. */
export type Assertion = "ASCENDING" | "DSNAME" | "VOLSER";
export type ValueFunction = "AS_DATE" | "TODAY";
