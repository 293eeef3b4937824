import { clip } from "../diagnostics/messages/syntax.ts";
import type { Operand } from "../ir/operand.ts";
import { describeType } from "../layouts/describe.ts";

const KIND_NAMES = { text: "character", decimal: "numeric", float: "floating point", date: "date" };

/** Its name and type, as in `COST (packed decimal)`. */
export function describeOperand(operand: Operand): string {
  const type =
    operand.kind === "field" ? describeType(operand.element.field) : KIND_NAMES[operand.type.kind];
  return `${clip(operand.name)} (${type})`;
}

export function isNumber({ type }: Operand): boolean {
  return type.kind === "decimal" || type.kind === "float";
}

export function areComparable(a: Operand, b: Operand): boolean {
  return a.type.kind === b.type.kind || [a, b].every(isNumber) || [a, b].every(mayHoldDates);
}

/** Copybooks cannot declare dates, so a seven-digit whole number may stand for one. */
export function mayHoldDates(operand: Operand): boolean {
  const { type } = operand;
  if (type.kind !== "decimal" || operand.kind !== "field") return type.kind === "date";
  return type.scale === 0 && (operand.element.field.pictureDigits ?? type.digits) === 7;
}
