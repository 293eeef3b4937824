// Describes a file from its bytes alone, without a layout.

import type { Recfm, Sample } from "../../runtime/core/reader.ts";
import { counted, hexDigits, hexLiteral } from "../../runtime/core/wording.ts";
import { shown } from "../../runtime/format/alphabet.ts";
import { damagedAsText, STRIPPED_RDWS } from "../../runtime/input/detect/advice.ts";
import { containerOf } from "../../runtime/input/detect/containers.ts";
import {
  bestFramings,
  fittingFramings,
  FRAMING_WORDS,
} from "../../runtime/input/detect/framings.ts";
import { likelyLength, LONGEST_FIXED } from "../../runtime/input/detect/length.ts";
import { sampleRecords } from "../../runtime/input/detect/records.ts";
import { judgeText, linesIn, unicodeOf } from "../../runtime/input/text/encodings.ts";
import { chainedRecords } from "../../runtime/input/variable/sampling.ts";
import type { CodePage } from "../text/code-page.ts";
import { findCodePage } from "../text/code-pages.ts";
import { textOf } from "../text/spelling.ts";
import { aligned, sentence } from "./wording.ts";

const PAGES = { ebcdic: "cp037", ascii: "windows-1252" } as const;
type Family = keyof typeof PAGES;

/** One way to divide the file into records. */
interface Reading {
  readonly recfm: Recfm;
  readonly lrecl?: number;
}

const PARQUET = /^5041523115/;

const PREVIEW = { records: 3, bytes: 48 };
const MOST_DIVISORS = 24;

/** `preview` adds the first records as text and hex. */
export function survey(sample: Sample, { preview }: { readonly preview: boolean }): string[] {
  const { bytes } = sample;
  if (bytes.length === 0) return ["It is empty, which fits any framing."];
  if (bytes.every((byte) => byte === bytes[0]))
    return [
      `Its first ${counted(bytes.length, "byte")} are all ${hexLiteral(bytes.subarray(0, 1))}, which says nothing of its records.`,
    ];
  const container = containerOf(sample);
  if (container) return [`It is ${container.name}. ${sentence(container.cure)}`];
  if (PARQUET.test(hexDigits(bytes.subarray(0, 8)))) {
    return ["It seems to be a Parquet file, which mqflc writes but does not read."];
  }

  const best = bestFramings(sample);
  const period = best.length === 0 ? likelyLength(sample) : undefined;
  const damage = best.length === 0 ? damagedAsText(sample, period).map(sentence) : [];
  const isFixed = period !== undefined && damage.length === 0 && (sample.size ?? 0) % period === 0;
  const readings: Reading[] = isFixed
    ? [{ recfm: "FB", lrecl: period }]
    : best.map((recfm) => ({ recfm }));
  const families = familiesOf(bytes, best);
  const framing = readings.length > 0 ? framingLines(sample, readings, families) : [];
  const sections = {
    Framing: framing.length > 0 ? framing : damage.length > 0 ? damage : unframed(sample, period),
    Text: [describeText(bytes, families)],
    Flags: readings.flatMap((reading) => families.map((family) => flagsOf(reading, family))),
  };
  const rows = Object.entries(sections).flatMap(([heading, lines]) =>
    lines.map((line, at) => [at === 0 ? `${heading}:` : heading === "Flags" ? "or" : "", line]),
  );
  return [...aligned(rows), ...(preview ? previewOf(sample, readings.at(0), families) : [])];
}

/** Gives EBCDIC or ASCII, or both if the bytes do not tell which. */
function familiesOf(bytes: Uint8Array, framings: readonly Recfm[]): Family[] {
  const family = framings.includes("TEXT") ? linesIn(bytes) : judgeText(bytes);
  if (family === undefined || family === "mixed") return ["ebcdic", "ascii"];
  return [family === "ebcdic" ? family : "ascii"];
}

function describeText(bytes: Uint8Array, families: readonly Family[]): string {
  if (families.length > 1) return "EBCDIC or ASCII: the bytes do not say which";
  if (families[0] === "ebcdic")
    return `EBCDIC. The bytes do not say which page: ${PAGES.ebcdic} is only the default.`;
  const form = linesIn(bytes) === "unicode" ? unicodeOf(bytes)?.form : undefined;
  return form ? `${form.toUpperCase()}, which is converted as it is read` : "ASCII";
}

function framingLines(sample: Sample, readings: readonly Reading[], families: Family[]): string[] {
  const lines = readings.flatMap((reading) => describeReading(sample, reading, families[0]));
  if (readings.length > 1) lines.push("These fit equally well: choose one.");
  const worse = fittingFramings(sample).filter((one) =>
    readings.every(({ recfm }) => recfm !== one),
  );
  return [
    ...lines,
    ...worse.map((recfm) => `Less likely: ${FRAMING_WORDS[recfm]} (--recfm ${recfm})`),
  ];
}

function describeReading(sample: Sample, reading: Reading, family: Family): string[] {
  const { recfm, lrecl } = reading;
  if (lrecl) {
    const count =
      sample.size === undefined ? "" : `, which makes ${counted(sample.size / lrecl, "record")}`;
    return [
      `${FRAMING_WORDS.FB}, likely of ${counted(lrecl, "byte")}${count}`,
      "The bytes repeat their pattern at that length. The data set's LRECL has the last word.",
    ];
  }
  const lengths = recordsOf(sample, reading, family).map(({ length }) => length);
  const [least, most] = [Math.min(...lengths), Math.max(...lengths)];
  const range = least === most ? counted(most, "byte") : `${least} to ${counted(most, "byte")}`;
  const seen =
    lengths.length > 0 ? `: ${range} in the first ${counted(lengths.length, "record")}` : "";
  const isBroken = recfm !== "TEXT" && chainedRecords(sample, recfm).outcome === "broken";
  const problem = `Record ${lengths.length + 1} does not fit: the file may have been cut short or damaged.`;
  return [FRAMING_WORDS[recfm] + seen, ...(isBroken ? [problem] : [])];
}

/** Describes a file that has no headers, no line ends, and no pattern that divides its size. */
function unframed({ size }: Sample, period: number | undefined): string[] {
  const lines = ["Unknown: there are no record headers and no line ends."];
  if (period && size) {
    lines.push(
      `The bytes repeat their pattern every ${period}, but records of that length leave ${counted(size % period, "byte")} over.`,
      `If they are fixed (--recfm FB --lrecl ${period}), the file was cut short or has bytes added.`,
    );
  } else if (size) {
    const longest = Math.min(size, LONGEST_FIXED);
    const lengths = Array.from({ length: longest }, (_, n) => n + 1).filter((n) => size % n === 0);
    const more = lengths.length > 1 + MOST_DIVISORS ? " and more" : "";
    const listed = lengths.slice(1, 1 + MOST_DIVISORS).join(", ") + more;
    if (listed)
      lines.push(`No pattern repeats. Fixed records (--recfm FB) could have --lrecl ${listed}.`);
  }
  return [...lines, sentence(STRIPPED_RDWS)];
}

function flagsOf({ recfm, lrecl }: Reading, family: Family): string {
  return `--recfm ${recfm}${lrecl ? ` --lrecl ${lrecl}` : ""} --codepage ${PAGES[family]}`;
}

function recordsOf(sample: Sample, { recfm, lrecl = 0 }: Reading, family: Family) {
  return sampleRecords(sample, { recfm, lrecl, isEbcdic: family === "ebcdic" });
}

/** Shows the first records, with each character lined up with its byte. */
function previewOf(sample: Sample, reading: Reading | undefined, families: Family[]): string[] {
  const records = reading ? recordsOf(sample, reading, families[0]) : [sample.bytes];
  const rows = records.slice(0, PREVIEW.records).flatMap((record, at) => {
    const start = record.subarray(0, PREVIEW.bytes);
    const texts = families.map((family) => {
      const text = shown(textOf(start, findCodePage(PAGES[family]) as CodePage));
      return [families.length > 1 ? family.toUpperCase() : "", [...text].join(" ")];
    });
    return [[reading ? `Record ${at + 1}:` : "Start:", hexDigits(start)], ...texts];
  });
  return ["", ...aligned(rows)];
}
