import type { Element } from "../layouts/layout.ts";
import type { FieldOperand, Operand } from "./operand.ts";
import type { Join, Source, Statement } from "./program.ts";

type Sources = Pick<Statement, "from" | "join">;

function sourceOf({ side }: FieldOperand, { from, join }: Sources): Source {
  return side === 1 && join ? join.source : from;
}

/** Whether each record has a length of its own, and so may be shorter than its layout. */
export function hasVariableRecords({ attributes: { recfm } }: Source): boolean {
  return recfm !== "FB" && recfm !== "TEXT";
}

/** Whether an outer join can give a row without a record of this side. */
export function canLackSide(side: 0 | 1, kind: Join["kind"] | undefined): boolean {
  return kind === "full" || kind === (side === 0 ? "right" : "left");
}

/** Whether the element's place or presence depends on a DEPENDING ON count. */
export function dependsOnCount({ bounds, gapsBefore, gapsWithin }: Element): boolean {
  return bounds.length + gapsBefore.length + gapsWithin.length > 0;
}

/** Whether reading the field can meet bytes that are no value. */
export function canBeInvalid({ element, type, float }: FieldOperand): boolean {
  const { kind } = element.field.storage;
  if (type.kind === "date" || dependsOnCount(element)) return true;
  if (kind === "float") return float === "ieee";
  return kind === "packed" || kind === "zoned" || kind === "edited";
}

/** Whether valid data can make the operand NULL. */
export function canBeNull(operand: Operand, sources: Sources): boolean {
  if (operand.kind === "aggregate") return operand.function !== "COUNT";
  const { field, offset } = operand.element;
  const source = sourceOf(operand, sources);
  if (canLackSide(operand.side, sources.join?.kind) || hasVariableRecords(source)) return true;
  if (field.stored?.nullFlag !== undefined || dependsOnCount(operand.element)) return true;
  if (offset + field.length > source.attributes.lrecl) return true;
  return !field.date && ["packed", "zoned", "edited"].includes(field.storage.kind);
}

/** Whether a row can hold NULL for the operand, counting what `--on-invalid null` makes. */
export function canYieldNull(operand: Operand, sources: Sources): boolean {
  return canBeNull(operand, sources) || (operand.kind === "field" && canBeInvalid(operand));
}
