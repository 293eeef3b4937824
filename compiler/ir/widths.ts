// Widths count characters, and are the most that any value of a type can need.

import { LONGEST_NAMES } from "../../runtime/format/names.ts";
import type {
  DateStyle,
  OutputColumn,
  ReportOutput,
  TemplateOutput,
  TemplatePart,
} from "./output.ts";
import type { Type } from "./types.ts";

/** The width of the longest double, such as `-0.0000012345678901234567`. */
const DOUBLE_WIDTH = 25;
/** The width of the longest four-byte float, such as `-123456790000000000000`. */
const SINGLE_WIDTH = 22;

export function widthOf(text: string): number {
  return [...text].length;
}

export function typeWidth(type: Type, dates: DateStyle): number {
  switch (type.kind) {
    case "text":
      return type.isHex ? 2 * type.length : type.length;
    case "date":
      return widthOf(dates.pattern);
    case "float":
      return type.precision === "double" ? DOUBLE_WIDTH : SINGLE_WIDTH;
    case "decimal":
      return (
        Number(!type.isUnsigned) + Math.max(type.digits, type.scale + 1) + Math.sign(type.scale)
      );
  }
}

/** The width of each column of a report. */
export function columnWidths(output: ReportOutput, columns: readonly OutputColumn[]): number[] {
  return columns.map(({ name, value }, index) => {
    const { type } = output.sums[index]?.result ?? value;
    return Math.max(typeWidth(type, output.dates), output.headings ? widthOf(name) : 0);
  });
}

export function columnGap({ compress }: ReportOutput): string {
  return compress ? " " : "  ";
}

export function partWidth(
  part: TemplatePart,
  dates: DateStyle,
  columns: readonly OutputColumn[],
): number {
  if (part.kind === "text") return widthOf(part.text);
  if (part.kind === "today") return typeWidth({ kind: "date" }, dates);
  const { type } = part.kind === "column" ? columns[part.column].value : part.call.result;
  const width = typeWidth(type, dates);
  if (part.form === "QUOTED") return 2 + (type.kind === "text" && !type.isHex ? 2 * width : width);
  return part.form ? Math.min(width, LONGEST_NAMES[part.form]) : width;
}

/** The most characters that a line of the output can have. */
export function widestLine(
  output: ReportOutput | TemplateOutput,
  columns: readonly OutputColumn[],
): number {
  if (output.kind === "report") {
    const gap = columnGap(output).length;
    return columnWidths(output, columns).reduce((sum, width) => sum + gap + width, -gap);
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
