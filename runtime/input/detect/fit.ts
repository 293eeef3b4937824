import { JobError } from "../../job-error.ts";
import { STORED_MAGIC } from "../../stored/magic.ts";
import { hasOwnRdw } from "../chain.ts";
import { describeFile, recordError } from "../faults.ts";
import { startsWith } from "../memory.ts";
import type { Input } from "../open.ts";
import type { Sample } from "../sample.ts";
import type { Recfm, SourceSpec } from "../source.ts";
import { endsLinesAt, otherFamily, repairOf } from "./advice.ts";
import { containerOf } from "./containers.ts";
import { bestFramings, FRAMING_WORDS } from "./framings.ts";
import { chainedRecords, type Framing } from "./records.ts";
import { selecting } from "./selecting.ts";
import { linesIn, weighText } from "./text.ts";

/** Stops on a file that could be read without a fault, but would give nonsense. */
export function checkFit({ file, run, sample }: Input, spec: SourceSpec): void {
  const container = containerOf(sample, spec.recfm === "FB" ? spec.lrecl : undefined);
  if (container) throw new JobError(`${describeFile(file)} is ${container.name}`, [container.cure]);
  if (startsWith(sample.bytes, STORED_MAGIC)) {
    const problem = "is self-defining, but this job was compiled for plain records";
    throw new JobError(`${describeFile(file)} ${problem}`, ["recompile with USING FROMDATASET"]);
  }
  const start = { record: 1, position: 0 };
  const rival = rivalFraming(sample, spec);
  if (rival) {
    const problem = `it has ${FRAMING_WORDS[rival]}, not ${FRAMING_WORDS[spec.recfm]}`;
    const cure = `to read it so, ${selecting("recfm", rival)}`;
    if (spec.assumed?.includes("recfm")) throw recordError(file, start, problem, [cure]);
    run.warn(`${describeFile(file)} seems to have ${FRAMING_WORDS[rival]}; ${cure}`);
  }
  if (spec.assumed?.includes("codepage") && isPlainlyForeign(sample, spec)) {
    const problem = `its text is not in the code page ${spec.codepage}`;
    throw recordError(file, start, problem, [repairOf(sample, spec) ?? otherFamily(spec)]);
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
