import type { SourceFile } from "../../diagnostics/diagnostic.ts";
import { type Line, linesOf } from "../lines.ts";

/** A line of source. In an assembler's listing it may come with the location that it was given. */
export interface SourceLine extends Line {
  readonly location?: number;
}

/** Of the 121-column and the 133-column form. A printer's control character may come first. */
const HEADING = /^(.?)..Loc +Object Code +Addr1 +Addr2 +Stmt(?= +Source Statement)/im;
/** It ends in a statement's number or the mark of a generated one. A continuation has neither. */
const MARGIN = /(?:\d[= ]|\+|^.? *[= ])$/;

export function isListing(text: string): boolean {
  return HEADING.test(text);
}

/** The source in a listing, without page headings, messages and the columns at the left. */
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
