import type { FieldOperand } from "./operand.ts";
import type { Statement } from "./program.ts";

/** A field that must hold one valid name in each row, since a template writes it as one. */
export interface RequiredName {
  readonly field: FieldOperand;
  readonly kind: "DSNAME" | "VOLSER";
}

export function requiredNames({ output, columns }: Statement): RequiredName[] {
  if (output.kind !== "template") return [];
  const { detail, breaks, footer } = output;
  const names: RequiredName[] = [];
  for (const part of [...detail, ...breaks.flatMap(({ lines }) => lines), ...footer].flat()) {
    if (!("form" in part) || part.column === undefined) continue;
    const { operand } = columns[part.column];
    const field = operand.kind === "field" ? operand : operand.argument;
    const kind = part.form;
    if (!field || !kind || kind === "QUOTED") continue;
    if (!names.some((one) => one.field === field && one.kind === kind)) names.push({ field, kind });
  }
  return names;
}
