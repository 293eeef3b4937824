import { clip } from "../../diagnostics/messages/syntax.ts";
import type { Column, Expr } from "../../ir/expr.ts";
import type { AggregateCall } from "../../ir/relation.ts";
import type { Type } from "../../ir/types.ts";
import { describeType } from "../../layouts/describe.ts";
import type { Element } from "../../layouts/element-types.ts";
import type { CodePage } from "../../text/code-page.ts";
import type { StoredSide } from "./stored-side.ts";

/** An expression of the IR, with what the checker knows of its origin. */
export type Operand = FieldOperand | AggregateOperand | ComputedOperand;

interface Bound {
  readonly name: string;
  /** It is copied from the value. */
  readonly type: Type;
}

/** There is one of these for each element of a source, so `===` compares. */
export interface FieldOperand extends Bound {
  readonly kind: "field";
  readonly value: Column;
  readonly side: StoredSide;
  readonly element: Element;
  /** The code page and float form of its bytes. */
  readonly page: CodePage;
  readonly float: "ibm" | "ieee";
}

export interface AggregateOperand extends Bound {
  readonly kind: "aggregate";
  readonly value: Column;
  readonly function: AggregateCall["function"];
  readonly distinct: boolean;
  readonly argument?: Operand;
}

export interface ComputedOperand extends Bound {
  readonly kind: "computed";
  readonly value: Expr;
  /** What a column was made from, if that is the same for all rows and can still take any type. */
  readonly constant?: Expr;
}

export interface NamedOperand {
  readonly name: string;
  readonly operand: Operand;
}

const KIND_NAMES: Record<Type["kind"], string> = {
  text: "character",
  decimal: "numeric",
  float: "floating point",
  date: "date",
  time: "time",
  timestamp: "timestamp",
  boolean: "condition",
};

export function computed(value: Expr, name: string): ComputedOperand {
  return { kind: "computed", value, name, type: value.type };
}

/** Its name and type, as in `COST (packed decimal)`. */
export function describeOperand(operand: Operand): string {
  const type =
    operand.kind === "field" ? describeType(operand.element.field) : KIND_NAMES[operand.type.kind];
  return `${clip(operand.name.replace(/\s+/g, " "))} (${type})`;
}

/** The field itself, or the one that an aggregate is over. */
export function fieldOf(operand: Operand): FieldOperand | undefined {
  const own = operand.kind === "aggregate" ? operand.argument : operand;
  return own?.kind === "field" ? own : undefined;
}

/** The column of an operand that a query has selected. */
export function columnOf({ value, name }: Operand): Column {
  if (value.kind !== "column") throw new Error(`${name} has no column`);
  return value;
}

/** Copybooks cannot declare dates, so a seven-digit whole number may stand for one. */
export function mayHoldDates(operand: Operand): boolean {
  const { type } = operand;
  if (type.kind !== "decimal" || operand.kind !== "field") return type.kind === "date";
  return type.scale === 0 && (operand.element.field.pictureDigits ?? type.digits) === 7;
}
