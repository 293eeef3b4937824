import { JobError } from "../../job-error.ts";
import { STORED_MAGIC } from "../../stored/magic.ts";
import { hasOwnRdw } from "../chain.ts";
import { describeFile, recordError } from "../faults.ts";
import { startsWith } from "../memory.ts";
import type { Input } from "../open.ts";
import { GZIP_MAGIC, type Sample, sampleFile } from "../sample.ts";
import type { InputFile, Recfm, SourceSpec } from "../source.ts";
import { bestFramings, FRAMING_WORDS } from "./framings.ts";
import { likelyLength } from "./length.ts";
import { chainedRecords, type Framing } from "./records.ts";
import { judgeText, linesIn, weighText } from "./text.ts";

export const TEXT_TRANSFER =
  "A text-mode transfer damages packed and binary fields beyond repair. Transfer the data set " +
  "again in binary: `binary` in FTP, or --binary in Zowe.";

const STRIPPED_RDWS =
  "If the data set has variable records, the transfer dropped their RDWs. Transfer it again with " +
  "`quote site rdw` in FTP, or --record in Zowe.";

/** The flag and the catalog entry that set an attribute. */
export function selecting(attribute: string, value: string | number): string {
  const entry = `"${attribute}": ${JSON.stringify(value)}`;
  return `compile with --${attribute} ${value}, or put ${entry} in its entry in mqfl.json`;
}

/** Stops on a file that could be read without a fault, but would give nonsense. */
export function checkFit({ file, run, sample }: Input, spec: SourceSpec): void {
  if (startsWith(sample.bytes, STORED_MAGIC)) {
    const problem = "is self-defining, but this job was compiled for plain records";
    throw new JobError(`${describeFile(file)} ${problem}`, ["Recompile with USING FROMDATASET."]);
  }
  const start = { record: 1, position: 0 };
  const rival = rivalFraming(sample, spec);
  if (rival) {
    const problem = `it has ${FRAMING_WORDS[rival]}, not ${FRAMING_WORDS[spec.recfm]}`;
    const cure = `To read it so, ${selecting("recfm", rival)}.`;
    if (spec.assumed?.includes("recfm")) throw recordError(file, start, problem, [cure]);
    run.warn(`${describeFile(file)} seems to have ${FRAMING_WORDS[rival]}. ${cure}`);
  }
  if (spec.assumed?.includes("codepage") && isPlainlyForeign(sample, spec)) {
    const problem = `its text is not in the code page ${spec.codepage}`;
    throw recordError(file, start, problem, [otherFamily(spec)]);
  }
}

/** Only fixed records and RDWs can pass for another framing. The others fail where they break. */
function rivalFraming(sample: Sample, spec: SourceSpec): Recfm | undefined {
  const { recfm, lrecl, countsHeader } = spec;
  if (recfm === "FB" ? countsHeader || (sample.size ?? 0) % lrecl !== 0 : recfm !== "V") return;
  const best = bestFramings(sample, spec);
  if (best.includes(recfm)) return undefined;
  if (recfm === "V") {
    // DCOLLECT's records have a length word of their own, so with RDWs they look like blocks.
    const mayHaveOwn = countsHeader || !spec.assumed?.includes("recfm");
    const hasOwn = mayHaveOwn && chainedRecords(sample, "V").records.every(hasOwnRdw);
    return best.includes("BDW") && !hasOwn ? "BDW" : undefined;
  }
  return best[0] === "TEXT" && endsLinesAt(sample.bytes, lrecl) ? undefined : best[0];
}

/** Whether the text is in the other family beyond doubt. Lines in Unicode are converted instead. */
export function isPlainlyForeign({ bytes }: Sample, { recfm, isEbcdic }: Framing): boolean {
  const { ascii, ebcdic, control } = weighText(bytes);
  if (isEbcdic) return recfm !== "TEXT" && ascii >= 8 && ascii > 4 * control + 20 * ebcdic;
  return linesIn(bytes) !== "unicode" && ebcdic >= 8 && ebcdic > 4 * ascii;
}

export function otherFamily({ isEbcdic }: Framing): string {
  const [family, page] = isEbcdic ? ["ASCII", "windows-1252"] : ["EBCDIC", "cp037"];
  return `The text seems to be ${family}: ${selecting("codepage", page)}, or name its own page.`;
}

/** Advice on a file that does not fit its framing. */
export function whatWouldFit(sample: Sample, framing: Framing): string[] {
  const { recfm, lrecl, isEbcdic } = framing;
  const hints = otherFramings(sample, framing);
  const family = judgeText(sample.bytes);
  if (family === (isEbcdic ? "ascii" : "ebcdic") && !(isEbcdic && recfm === "TEXT")) {
    hints.push(otherFamily(framing));
  }
  if (startsWith(sample.bytes, GZIP_MAGIC))
    hints.push("It starts as gzip does, and may be damaged.");
  if (hints.length > 0) return hints;
  if (recfm === "TEXT") return ["Check the layout's length. For longer lines, give --lrecl."];
  const cutShort = "The file may have been cut short or damaged. Transfer it again, in binary.";
  if (recfm !== "FB") {
    return chainedRecords(sample, recfm).records.length > 0 ? [cutShort] : [STRIPPED_RDWS];
  }
  if (likelyLength(sample) === lrecl) return [cutShort];
  return ["Check the layout's length against the data set's LRECL.", STRIPPED_RDWS];
}

/** The framings and record lengths that fit better, in words. */
export function otherFramings(sample: Sample, framing: Framing): string[] {
  const { recfm, lrecl } = framing;
  const best = bestFramings(sample, framing);
  if (recfm !== "FB" && best.includes(recfm)) return [];
  const others = best.filter((other) => other !== "FB");
  const fits = (other: Recfm) => `It fits ${FRAMING_WORDS[other]}: ${selecting("recfm", other)}.`;
  if (others.length > 0) return others.map(fits);
  if (recfm !== "TEXT" && hasDamagedLines(sample, framing)) {
    return ["Its records end in line ends, so it was transferred as text.", TEXT_TRANSFER];
  }
  const hints = recfm !== "FB" && best.includes("FB") ? [fits("FB")] : [];
  const length = likelyLength(sample);
  if (length && length !== lrecl && (sample.size ?? 0) % length === 0) {
    const fixed = recfm === "FB" ? "" : " Its framing is FB.";
    hints.push(
      `Its records seem to be ${length} bytes long, not ${lrecl}: check the layout, or ${selecting("lrecl", length)}.${fixed}`,
    );
  }
  return hints;
}

/** Lines that are not all printable: of the layout's length, or shorter for want of their blanks. */
function hasDamagedLines({ bytes, size }: Sample, { lrecl }: Framing): boolean {
  if (endsLinesAt(bytes, lrecl + 1) || endsLinesAt(bytes, lrecl + 2)) return true;
  const lines = Buffer.from(bytes).toString("latin1").split("\n");
  const isEnded = size !== bytes.length || lines.at(-1) === "";
  const areShort = lines.length > 3 && lines.every((line) => line.length <= lrecl + 1);
  return isEnded && areShort && (size ?? 1) % lrecl !== 0 && judgeText(bytes) !== "ebcdic";
}

function endsLinesAt(bytes: Uint8Array, length: number): boolean {
  for (let at = length - 1; at < bytes.length; at += length) if (bytes[at] !== 0x0a) return false;
  return bytes.length >= length;
}

/** Looks at a file again, on any thread. A pipe cannot be, and advice is never worth a failure. */
export function resample({ path, size }: InputFile): Sample {
  try {
    if (size !== undefined) return sampleFile(path);
  } catch {
    // As for a pipe.
  }
  return { bytes: new Uint8Array(0) };
}

export function adviseOnFile(file: InputFile, framing: Framing): string[] {
  return whatWouldFit(resample(file), framing);
}
