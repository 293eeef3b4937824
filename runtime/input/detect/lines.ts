// Advice on headings, long lines and tabs.

import type { Sample } from "../../core/reader.ts";
import { sampleRecords, type Framing } from "./records.ts";
import { howToSet } from "./how-to-set.ts";
import { tryRecords } from "./trial.ts";

const TAB_STOP = 8;

/** Suggests skipping a file's first records as headings, if all those after them fit. */
export function skipHeadings(sample: Sample, framing: Framing): string | undefined {
  const lines = sampleRecords(sample, framing);
  const count = lines.findLastIndex((line) => !fitsLine(line, framing)) + 1;
  if (count === 0 || count > Math.min(3, lines.length / 2)) return undefined;
  const isCut = framing.recfm === "FB" && (sample.size ?? 0) % framing.lrecl !== 0;
  const isProved = framing.recfm === "TEXT" || tryRecords(lines.slice(count), framing) === "fits";
  if (isCut || !isProved) return undefined;
  return `if it has a header, ${howToSet("skip", count)}`;
}

/** Advice on lines that are longer than their layout. */
export function lengthenLines(sample: Sample, framing: Framing): string {
  const lines = sampleRecords(sample, framing);
  const lrecl = Math.max(0, ...lines.map(({ length }) => length));
  const check = "check that this is the file's layout, and the layout's length";
  const fits = lrecl > framing.lrecl && tryRecords(lines, framing) !== "fails";
  return fits ? `${check}; to read past it, compile with --lrecl ${lrecl}` : check;
}

/** Suggests a fix for a TEXT file in which tabs stand for blanks, or separate the fields. */
export function removeTabs(sample: Sample, framing: Framing): string | undefined {
  if (framing.recfm !== "TEXT" || framing.isEbcdic) return undefined;
  const lines = sampleRecords(sample, framing).map((line) => Buffer.from(line).toString("latin1"));
  const tabbed = lines.filter((line) => /\t\s*\S/.test(line));
  // In lines of the full length, a tab has one column like any other character.
  if (tabbed.length === 0 || tabbed.every((line) => line.length === framing.lrecl))
    return undefined;
  const fit = (all: readonly string[]) =>
    all.every((line) => fitsLine(Buffer.from(line, "latin1"), framing));
  if (fit(tabbed) && 2 * tabbed.length < lines.length) return undefined;
  return fit(tabbed.map(withoutTabs))
    ? "its lines have tabs, which count as one column each: if they stand for blanks, replace them with `expand FILE > NEW`"
    : "its lines have tabs, but a layout reads fixed columns: save the file with each field padded to its width";
}

function fitsLine(line: Uint8Array, framing: Framing): boolean {
  IF_TEXT: if (framing.recfm === "TEXT") {
    const blank = framing.isEbcdic ? 0x40 : 0x20;
    if (line.subarray(framing.lrecl).some((byte) => byte !== blank)) return false;
  }
  return tryRecords([line], framing) !== "fails";
}

function withoutTabs(line: string): string {
  return line
    .split("\t")
    .reduce((text, next) => text.padEnd(text.length + TAB_STOP - (text.length % TAB_STOP)) + next);
}
