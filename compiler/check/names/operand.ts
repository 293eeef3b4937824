import { clip } from "../../diagnostics/messages/syntax.ts";
import type { Column } from "../../ir/expr.ts";
import type { AggregateCall } from "../../ir/relation.ts";
import { isNumber, type Type } from "../../ir/types.ts";
import { describeType } from "../../layouts/describe.ts";
import type { Element } from "../../layouts/layout.ts";
import type { CodePage } from "../../text/code-page.ts";

/** A column of the IR, with what the checker knows of its origin. `===` compares operands. */
export type Operand = FieldOperand | AggregateOperand;

interface Bound {
  readonly column: Column;
  /** The name and the type are copied from the column. */
  readonly name: string;
  readonly type: Type;
}

export interface FieldOperand extends Bound {
  readonly kind: "field";
  /** The index of its source in the statement. */
  readonly side: number;
  readonly element: Element;
  /** The code page and float form of its bytes. */
  readonly page: CodePage;
  readonly float: "ibm" | "ieee";
}

export interface AggregateOperand extends Bound {
  readonly kind: "aggregate";
  readonly function: AggregateCall["function"];
  readonly argument?: FieldOperand;
}

const KIND_NAMES = { text: "character", decimal: "numeric", float: "floating point", date: "date" };

/** Its name and type, as in `COST (packed decimal)`. */
export function describeOperand(operand: Operand): string {
  const type =
    operand.kind === "field" ? describeType(operand.element.field) : KIND_NAMES[operand.type.kind];
  return `${clip(operand.name)} (${type})`;
}

/** The field itself, or the one that an aggregate is over. */
export function fieldOf(operand: Operand): FieldOperand | undefined {
  return operand.kind === "field" ? operand : operand.argument;
}

export function areComparable(a: Operand, b: Operand): boolean {
  const areNumbers = isNumber(a.type) && isNumber(b.type);
  return a.type.kind === b.type.kind || areNumbers || [a, b].every(mayHoldDates);
}

/** Copybooks cannot declare dates, so a seven-digit whole number may stand for one. */
export function mayHoldDates(operand: Operand): boolean {
  const { type } = operand;
  if (type.kind !== "decimal" || operand.kind !== "field") return type.kind === "date";
  return type.scale === 0 && (operand.element.field.pictureDigits ?? type.digits) === 7;
}
