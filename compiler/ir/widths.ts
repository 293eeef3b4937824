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

/** Computed text that can be wider than this, such as a VARCHAR, is padded only to `USUAL_WIDTH`. */
const MOST_PADDED = 200;
const USUAL_WIDTH = 44;

export function widthOf(text: string): number {
  return [...text].length;
}

export function typeWidth(type: Type, dates: DateStyle): number {
  switch (type.kind) {
    case "text":
      return type.isHex ? 2 * type.length : (type.width ?? type.length);
    case "boolean":
      return "false".length;
    case "time":
    case "timestamp": {
      const whole = type.kind === "time" ? "HH:MI:SS" : "YYYY-MM-DD HH:MI:SS";
      return whole.length + Math.sign(type.scale) + type.scale;
    }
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
  return columns.map(({ name, value, isComputed }, index) => {
    const { type } = output.sums[index]?.result ?? value;
    const width = padding(type, output.dates, isComputed);
    return Math.max(width, output.headings ? widthOf(name) : 0);
  });
}

function padding(type: Type, dates: DateStyle, isComputed = false): number {
  const width = typeWidth(type, dates);
  return isComputed && type.kind === "text" && width > MOST_PADDED ? USUAL_WIDTH : width;
}

export function columnGap({ compress }: ReportOutput): string {
  return compress ? " " : "  ";
}

type ValuePart = Exclude<TemplatePart, { kind: "text" | "today" }>;

function typeOfPart(part: ValuePart, columns: readonly OutputColumn[]): Type {
  if (part.kind === "parameter") return part.type;
  return (part.kind === "column" ? columns[part.column].value : part.call.result).type;
}

/** The width to which a template pads a value. */
export function paddedWidth(
  part: ValuePart,
  dates: DateStyle,
  columns: readonly OutputColumn[],
): number {
  const column =
    part.kind === "column"
      ? columns[part.column]
      : columns.find(({ value }) => part.kind === "aggregate" && value === part.call.argument);
  return padding(typeOfPart(part, columns), dates, part.kind === "parameter" || column?.isComputed);
}

function partWidth(part: TemplatePart, dates: DateStyle, columns: readonly OutputColumn[]): number {
  if (part.kind === "text") return widthOf(part.text);
  if (part.kind === "today") return typeWidth({ kind: "date" }, dates);
  const type = typeOfPart(part, columns);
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
    return columnWidths(output, columns)
      .map((width, index) => Math.max(width, typeWidth(columns[index].value.type, output.dates)))
      .reduce((sum, width) => sum + gap + width, -gap);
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
