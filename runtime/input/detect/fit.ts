// Checks a file's framing and code page.

import type { InputFile, ReaderSpec, Recfm, Sample } from "../../core/reader.ts";
import type { Run } from "../../core/run.ts";
import { describeFile, fileError, recordError } from "../files/errors.ts";
import { linesIn, weighText } from "../text/encodings.ts";
import { hasOwnRdw } from "../variable/record-chain.ts";
import { chainedRecords } from "../variable/sampling.ts";
import { endsLinesAt, otherFamily, repairOf } from "./advice.ts";
import { containerOf } from "./containers.ts";
import { bestFramings, FRAMING_WORDS } from "./framings.ts";
import type { Framing } from "./records.ts";
import { howToSet } from "./how-to-set.ts";

/** Refuses a file that could be read without an error, but would give nonsense. */
export function checkFit(file: InputFile, sample: Sample, spec: ReaderSpec, run: Run): void {
  const container = containerOf(sample, spec.recfm === "FB" ? spec.lrecl : undefined);
  if (container) throw fileError(file, `is ${container.name}`, container.cure);
  const start = { record: 1, position: 0 };
  const rival = rivalFraming(sample, spec);
  if (rival) {
    const problem = `it has ${FRAMING_WORDS[rival]}, not ${FRAMING_WORDS[spec.recfm]}`;
    const cure = `to read it so, ${howToSet("recfm", rival)}`;
    if (spec.assumed?.includes("recfm")) throw recordError(file, start, problem, [cure]);
    run.warn(`${describeFile(file)} seems to have ${FRAMING_WORDS[rival]}; ${cure}`);
  }
  if (spec.assumed?.includes("codepage") && isPlainlyForeign(sample, spec)) {
    const problem = `its text is not in the code page ${spec.codepage}`;
    throw recordError(file, start, problem, [repairOf(sample, spec) ?? otherFamily(spec)]);
  }
}

/**
 * Gives a framing that fits better. Only FB and V are checked, since reading a file in any other
 * wrong framing fails by itself.
 */
function rivalFraming(sample: Sample, spec: ReaderSpec): Recfm | undefined {
  const { recfm, lrecl, countsHeader } = spec;
  if (recfm === "FB" ? countsHeader || (sample.size ?? 0) % lrecl !== 0 : recfm !== "V") return;
  const best = bestFramings(sample, spec);
  if (best.includes(recfm)) return undefined;
  IF_VARIABLE: if (recfm === "V") {
    // DCOLLECT's records have a length word of their own, so with RDWs they look like blocks.
    const mayHaveOwn = countsHeader || !spec.assumed?.includes("recfm");
    const hasOwn = mayHaveOwn && chainedRecords(sample, "V").records.every(hasOwnRdw);
    return best.includes("BDW") && !hasOwn ? "BDW" : undefined;
  }
  return best[0] === "TEXT" && endsLinesAt(sample.bytes, lrecl) ? undefined : best[0];
}

/**
 * Whether the text is clearly ASCII where EBCDIC is expected, or the reverse. Lines in Unicode do
 * not count, since they are converted.
 */
export function isPlainlyForeign({ bytes }: Sample, { recfm, isEbcdic }: Framing): boolean {
  const { ascii, ebcdic, control } = weighText(bytes);
  if (isEbcdic) return recfm !== "TEXT" && ascii >= 8 && ascii > 4 * control + 20 * ebcdic;
  return linesIn(bytes) !== "unicode" && ebcdic >= 8 && ebcdic > 4 * ascii;
}
