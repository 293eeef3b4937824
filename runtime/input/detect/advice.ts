// Advice on a file that does not fit.

import type { Recfm, Sample } from "../../core/reader.ts";
import { hexLiteral } from "../../core/wording.ts";
import { GZIP_MAGIC, startsWith } from "../files/magic.ts";
import { judgeText } from "../text/encodings.ts";
import { chainedRecords } from "../variable/sampling.ts";
import { bestFramings, FRAMING_WORDS } from "./framings.ts";
import { likelyLength } from "./length.ts";
import { lengthenLines, removeTabs, skipHeadings } from "./lines.ts";
import type { Framing } from "./records.ts";
import { howToSet } from "./how-to-set.ts";
import { undoTranslation } from "./translations.ts";
import { fitsLength, tryReading } from "./trial.ts";

export const TEXT_TRANSFER =
  "a text-mode transfer damages packed and binary fields beyond repair: transfer the data set " +
  "again in binary, with `binary` in FTP, or --binary in Zowe";

export const STRIPPED_RDWS =
  "if the data set has variable records, the transfer dropped their RDWs: transfer it again with " +
  "`quote site rdw` in FTP, or --record in Zowe";

const INSPECT = "`mqflc inspect` with its layout looks for a header or a trailer";

export function otherFamily({ isEbcdic }: Framing): string {
  const [family, page] = isEbcdic ? ["ASCII", "windows-1252"] : ["EBCDIC", "cp037"];
  return `the text seems to be ${family}: ${howToSet("codepage", page)}, or name its own page`;
}

/** Suggests switching between EBCDIC and ASCII, unless the records would still not fit. */
export function familyAdvice(sample: Sample, framing: Framing): string[] {
  const isOwn = (recfm: Recfm) => recfm === framing.recfm;
  const canTry = framing.recfm !== "TEXT" && bestFramings(sample, framing).every(isOwn);
  const fails =
    canTry && tryReading(sample, { ...framing, isEbcdic: !framing.isEbcdic }) === "fails";
  return fails ? [] : [otherFamily(framing)];
}

/** Suggests a command that restores the file's original bytes, if there is one. */
export function repairOf(sample: Sample, framing: Framing): string | undefined {
  let repair = undoTranslation(sample, framing);
  IF_TEXT: repair ??= removeTabs(sample, framing);
  return repair;
}

/** Advice on a file that does not fit its framing. */
export function whatWouldFit(sample: Sample, framing: Framing): string[] {
  const { recfm, lrecl, isEbcdic } = framing;
  const repair = repairOf(sample, framing);
  if (repair) return [repair];
  const hints = otherFramings(sample, framing);
  const family = judgeText(sample.bytes);
  if (family === (isEbcdic ? "ascii" : "ebcdic") && !(isEbcdic && recfm === "TEXT")) {
    hints.push(...familyAdvice(sample, framing));
  }
  if (startsWith(sample.bytes, GZIP_MAGIC)) hints.push("it may be a damaged gzip file");
  hints.push(...lineEndAdvice(sample, framing));
  if (hints.length > 0) return hints;
  IF_TEXT: if (recfm === "TEXT")
    return [skipHeadings(sample, framing) ?? lengthenLines(sample, framing)];
  const cutShort = "if it was cut short or damaged, transfer it again, in binary";
  IF_VARIABLE: if (recfm !== "FB") {
    return [chainedRecords(sample, recfm).records.length > 0 ? cutShort : STRIPPED_RDWS, INSPECT];
  }
  const fitsFrom = (start: number) =>
    tryReading({ bytes: sample.bytes.subarray(start) }, framing) === "fits";
  let rest = (sample.size ?? 0) % lrecl;
  IF_MARGINS: if (framing.datasets?.some((one) => one.headerBytes || one.trailerBytes)) rest = 0;
  const startsWell = fitsFrom(0);
  const end = startsWell ? "trailer" : "header";
  if (rest && startsWell !== fitsFrom(rest))
    return [
      `if it has a ${end}, ${howToSet(`${end}-bytes`, rest)}`,
      ...(startsWell ? [cutShort] : []),
    ];
  if (likelyLength(sample) === lrecl) return [INSPECT, cutShort];
  return ["check the layout's length against the data set's LRECL", STRIPPED_RDWS, INSPECT];
}

/** Advises on a file that has a line end too few to be lines, or too many to be fixed records. */
function lineEndAdvice({ bytes, size }: Sample, framing: Framing): string[] {
  const { recfm, lrecl } = framing;
  if (!size || (recfm !== "FB" && recfm !== "TEXT")) return [];
  const rest = size % lrecl;
  const text = Buffer.from(bytes).toString("latin1");
  if (recfm === "FB" && size < lrecl && /^[ -~]+$/.test(text) && judgeText(bytes) === "ascii") {
    return [`if it is one line without a line end, ${howToSet("recfm", "TEXT")}`];
  }
  const isWhole = size === bytes.length && size > lrecl;
  const added = isWhole ? /(\r?\n\x1a?|\x1a)$/.exec(text)?.[0] : undefined;
  if (added?.length === rest && (recfm === "FB" || text.indexOf("\n") >= size - rest)) {
    const last = hexLiteral(Buffer.from(added));
    return [`it is fixed records but for a last ${last}, as editors add: remove that`];
  }
  IF_TEXT: if (
    recfm === "TEXT" &&
    rest === 0 &&
    !added &&
    fitsLength({ bytes, size }, framing, lrecl)
  ) {
    const asFixed = `if its line ends are data within fixed records, ${howToSet("recfm", "FB")}`;
    return [asFixed, lengthenLines({ bytes, size }, framing)];
  }
  return [];
}

/** Suggests the framings and record lengths that fit better. */
export function otherFramings(sample: Sample, framing: Framing): string[] {
  const { recfm, lrecl } = framing;
  const best = bestFramings(sample, framing);
  if (recfm !== "FB" && best.includes(recfm)) return [];
  const others = best.filter((other) => other !== "FB");
  const fits = (other: Recfm) => `it fits ${FRAMING_WORDS[other]}: ${howToSet("recfm", other)}`;
  if (others.length > 0) return others.map(fits);
  const length = likelyLength(sample);
  const damage = recfm === "TEXT" ? [] : damagedAsText(sample, length, lrecl);
  if (damage.length > 0) return damage;
  const isFixed = recfm !== "FB" && best.includes("FB") && fitsLength(sample, framing, lrecl);
  const hints = isFixed ? [fits("FB")] : [];
  if (length && length !== lrecl && fitsLength(sample, framing, length)) {
    const found = `its records seem to be ${length} bytes long${lrecl ? `, not ${lrecl}` : ""}`;
    const fix =
      recfm === "FB" ? howToSet("lrecl", length) : `compile with --recfm FB --lrecl ${length}`;
    hints.push(`${found}: ${lrecl ? "check the layout, or " : ""}${fix}`);
  }
  return hints;
}

/**
 * Detects binary records that were transferred as text. The bytes repeat at `period`, and `lrecl`
 * is the layout's length.
 */
export function damagedAsText(sample: Sample, period?: number, lrecl?: number): string[] {
  const lengths = lrecl ? [lrecl + 1, lrecl + 2] : [];
  if (period && period !== lrecl) lengths.push(period);
  const isFixed = [period, lrecl].some((length) => length && (sample.size ?? 1) % length === 0);
  const hasLines =
    lengths.some((length) => endsLinesAt(sample.bytes, length)) ||
    (!isFixed && hasUnevenLines(sample, lrecl));
  if (!hasLines) return [];
  return ["its records end in line ends, so it was transferred as text", TEXT_TRANSFER];
}

/**
 * Whether the bytes look like lines of differing lengths, as trimmed blanks and UTF-8 make them. No
 * line is very long, unlike the gaps between bytes that are X'0A' by chance.
 */
function hasUnevenLines({ bytes, size }: Sample, lrecl = 0): boolean {
  const lines = Buffer.from(bytes).toString("latin1").split("\n");
  const isEnded = size !== bytes.length || lines.at(-1) === "";
  const longest = Math.max(lrecl + 1, (3 * bytes.length) / lines.length);
  const areShort = lines.length > 3 && lines.every((line) => line.length <= longest);
  return isEnded && areShort && judgeText(bytes) !== "ebcdic";
}

export function endsLinesAt(bytes: Uint8Array, length: number): boolean {
  for (let at = length - 1; at < bytes.length; at += length) if (bytes[at] !== 0x0a) return false;
  return bytes.length >= length;
}
