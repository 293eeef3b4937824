import type { SourceFile } from "../../diagnostics/diagnostic.ts";
import { type Line, linesOf } from "../parsing/lines.ts";

/** A line of source. In an assembler listing, it may also have the location counter's value. */
export interface SourceLine extends Line {
  readonly location?: number;
}

/**
 * Matches the heading of a 121- or 133-column listing. A carriage control character may be first.
 */
const HEADING = /^(.?)..Loc +Object Code +Addr1 +Addr2 +Stmt(?= +Source Statement)/im;
/**
 * Matches the columns to the left of a source line. They end in the statement number or in the `+`
 * of a generated statement, and are blank on a continuation line.
 */
const MARGIN = /(?:\d[= ]|\+|^.? *[= ])$/;

export function isListing(text: string): boolean {
  return HEADING.test(text);
}

/** Extracts the source from a listing, without page headings, messages and the left columns. */
export function listedLines(file: SourceFile): SourceLine[] {
  const lines: SourceLine[] = [];
  let heading: RegExpExecArray | null = null;
  for (const { text, start } of linesOf(file)) {
    heading = HEADING.exec(text) ?? heading;
    if (!heading) continue;
    const width = heading[0].length + 1;
    if (!MARGIN.test(text.slice(0, width))) continue;
    const digits = /^[0-9A-F]{6,8}(?= )/.exec(text.slice(heading[1].length))?.[0];
    const location = digits === undefined ? undefined : parseInt(digits, 16);
    lines.push({ text: text.slice(width), start: start + width, location });
  }
  return lines;
}
