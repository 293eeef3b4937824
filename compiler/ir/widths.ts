import { LONGEST_NAMES } from "../../runtime/format/names.ts";
import type { Operand, ValueType } from "./operand.ts";
import type { DateStyle, ReportOutput, TemplateOutput, TemplatePart } from "./output.ts";
import type { Column } from "./program.ts";
import { aggregateType } from "./types.ts";

// Widths count characters, and are the most that any value of a type can need.

/** As in `-0.0000012345678901234567`. */
const DOUBLE_WIDTH = 25;
/** As in `-123456790000000000000`. */
const SINGLE_WIDTH = 22;

export function widthOf(text: string): number {
  return [...text].length;
}

export function typeWidth(type: ValueType, dates: DateStyle, isSigned = true): number {
  switch (type.kind) {
    case "text":
      return type.isHex ? 2 * type.length : type.length;
    case "date":
      return widthOf(dates.pattern);
    case "float":
      return type.precision === "double" ? DOUBLE_WIDTH : SINGLE_WIDTH;
    case "decimal":
      return Number(isSigned) + Math.max(type.digits, type.scale + 1) + Math.sign(type.scale);
  }
}

function canBeNegative(operand: Operand): boolean {
  if (operand.kind === "aggregate") {
    return operand.function !== "COUNT" && canBeNegative(operand.argument);
  }
  const { storage } = operand.element.field;
  return storage.kind !== "binary" || storage.signed;
}

/** The type of a column's total, if TOTALS gives it one. */
export function totalType(operand: Operand): ValueType | undefined {
  if (operand.type.kind === "text" || operand.type.kind === "date") return undefined;
  if (operand.kind === "field") return aggregateType("SUM", operand.type);
  // The groups' sums add up to a sum over the same records, which their type already holds.
  return operand.function === "SUM" || operand.function === "COUNT" ? operand.type : undefined;
}

/** The width of a report's column without its heading. */
function contentWidth(output: ReportOutput, { operand }: Column): number {
  const type = (output.totals !== "none" && totalType(operand)) || operand.type;
  return typeWidth(type, output.dates, canBeNegative(operand));
}

export function columnWidth(output: ReportOutput, column: Column): number {
  return Math.max(contentWidth(output, column), output.headings ? widthOf(column.name) : 0);
}

export function columnGap({ compress }: ReportOutput): string {
  return compress ? " " : "  ";
}

export function partWidth(
  part: TemplatePart,
  dates: DateStyle,
  columns: readonly Column[],
): number {
  if (part.kind === "text") return widthOf(part.text);
  if (part.kind === "today") return typeWidth({ kind: "date" }, dates);
  const isCount = part.kind === "aggregate" && part.function === "COUNT";
  const operand = isCount || part.column === undefined ? undefined : columns[part.column].operand;
  const type = part.kind === "column" ? columns[part.column].operand.type : part.type;
  const width = typeWidth(type, dates, operand !== undefined && canBeNegative(operand));
  if (part.form === "QUOTED") return 2 + (type.kind === "text" && !type.isHex ? 2 * width : width);
  return part.form ? Math.min(width, LONGEST_NAMES[part.form]) : width;
}

/** The most characters that a line of the output can have. */
export function widestLine(
  output: ReportOutput | TemplateOutput,
  columns: readonly Column[],
): number {
  if (output.kind === "report") {
    const gap = columnGap(output).length;
    return columns.reduce((sum, column) => sum + gap + columnWidth(output, column), -gap);
  }
  const { header, detail, breaks, footer, dates } = output;
  let widest = 1;
  for (const line of [...header, ...detail, ...breaks.flatMap(({ lines }) => lines), ...footer]) {
    const last = line.at(-1);
    const lost = last?.kind === "text" ? trailingBlanks(last.text) : 0;
    const width = line.reduce((sum, part) => sum + partWidth(part, dates, columns), -lost);
    widest = Math.max(widest, width);
  }
  return widest;
}

function trailingBlanks(text: string): number {
  let end = text.length;
  while (text[end - 1] === " ") end--;
  return text.length - end;
}
