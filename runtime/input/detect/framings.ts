// Detects a file's framing.

import type { ReaderSpec, Recfm, Sample } from "../../core/reader.ts";
import { linesIn, splitLines } from "../text/encodings.ts";
import { HEADER } from "../variable/record-chain.ts";
import { chainedRecords, type ChainSample } from "../variable/sampling.ts";
import { LONGEST_FIXED } from "./length.ts";

/** What the layout leads us to expect. Without a layout, FB is never among the answers. */
export type Expected = Partial<Pick<ReaderSpec, "lrecl" | "countsHeader">>;

export const FRAMING_WORDS: Readonly<Record<Recfm, string>> = {
  FB: "fixed records",
  V: "variable records with RDWs",
  BDW: "blocks of variable records with BDWs",
  RECORD: "records behind 4-byte lengths (Zowe's --record)",
  "V-EXCLUSIVE": "records behind big-endian lengths that exclude the header",
  "V-LE": "records behind little-endian lengths",
  TEXT: "lines of text",
  STREAM: "variable records without headers",
};

const VARIABLE: readonly Recfm[] = ["BDW", "V", "RECORD", "V-EXCLUSIVE", "V-LE"];

/** A chain of this many records is not chance. The number depends on how the chain ends. */
const CONVINCING = { whole: 1, partial: 3, broken: 8 };

/** Every framing that the sample allows. */
export function fittingFramings(sample: Sample, expected: Expected = {}): Recfm[] {
  const fitting: Recfm[] = VARIABLE.filter((recfm) => {
    const { records, outcome } = evidenceFor(recfm, sample);
    return records.length >= CONVINCING[outcome];
  });
  const fixed = fitsFixed(sample, expected);
  const lines = linesIn(sample.bytes);
  // In fixed records, a binary 10 or 13 looks like a line end among X'00's.
  const isBinary = lines === "ascii" && fixed && sample.bytes.includes(0);
  const mayBeFixed = fixed || expected.lrecl === undefined;
  const areStray = mayBeFixed && hasStrayLineEnds(sample.bytes, lines, expected.lrecl);
  if (lines && !isBinary && !areStray) fitting.push("TEXT");
  if (fixed) fitting.push("FB");
  return fitting;
}

/** The framings that fit best: none, one, or a tie. */
export function bestFramings(sample: Sample, expected: Expected = {}): Recfm[] {
  const fitting = fittingFramings(sample, expected);
  const isFixed = (recfm: Recfm) =>
    fitting.includes("FB") &&
    chainedRecords(sample, recfm).records.every((data) => HEADER + data.length === expected.lrecl);
  const others = fitting.filter((recfm) => recfm === "TEXT" || (recfm !== "FB" && !isFixed(recfm)));
  if (others.length > 0) return withoutV(others);
  if (fitting.length > 0) return ["FB"];
  // A damaged file is best read in the framing that it starts in, so that the error shows where.
  return withoutV(VARIABLE.filter((recfm) => evidenceFor(recfm, sample).records.length >= 2));
}

/** Prefers BDW to V, since a file of blocks is also a valid chain of RDWs. */
function withoutV(framings: Recfm[]): Recfm[] {
  return framings.includes("BDW") ? framings.filter((recfm) => recfm !== "V") : framings;
}

function fitsFixed({ size }: Sample, { lrecl, countsHeader }: Expected): boolean {
  return lrecl !== undefined && !countsHeader && (size ?? 0) % lrecl === 0;
}

/** Whether the apparent line ends are really data, such as a packed 25 or a break in free text. */
function hasStrayLineEnds(
  bytes: Uint8Array,
  family: ReturnType<typeof linesIn>,
  lrecl = LONGEST_FIXED,
): boolean {
  if (family !== "ascii" && family !== "ebcdic") return false;
  const text = Buffer.from(bytes).toString("latin1");
  const lengths = splitLines(text, family === "ebcdic").map((line) => line.length);
  const hasLongerThan = (most: number) => lengths.some((length) => length > most);
  if (family === "ascii") return hasLongerThan(Math.max(lrecl, LONGEST_FIXED));
  const areEven = lengths.length > 2 && new Set(lengths.slice(0, -1)).size === 1;
  return hasLongerThan(lrecl) && !areEven && !/[\x15%]$/.test(text);
}

/**
 * Follows a chain of records, and discounts it if most are empty. A run of zero bytes looks like
 * empty records in every framing but those with RDWs.
 */
function evidenceFor(recfm: Recfm, sample: Sample): ChainSample {
  const chained = chainedRecords(sample, recfm);
  const { records } = chained;
  const hasRdws = recfm === "V" || recfm === "BDW";
  const empty = hasRdws ? 0 : records.filter((data) => data.length === 0).length;
  const isLikely = 2 * empty < records.length && hasSpareZeros(recfm, sample.bytes, records);
  return isLikely ? chained : { records: [], outcome: "broken" };
}

/** Reading ignores the other half of a two-byte length's header, but detection wants it zero. */
function hasSpareZeros(recfm: Recfm, bytes: Uint8Array, records: readonly Uint8Array[]): boolean {
  if (recfm !== "V-LE" && recfm !== "V-EXCLUSIVE") return true;
  let at = recfm === "V-LE" ? 0 : 2;
  return records.every((data) => {
    const isZero = bytes[at] === 0 && bytes[at + 1] === 0;
    at += HEADER + data.length;
    return isZero;
  });
}
