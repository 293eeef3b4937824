// Reads with a job's own readers, so that a file's faults and their cures are told in the same words.

import type { Batch } from "../../runtime/batch.ts";
import { sampleRecords } from "../../runtime/input/detect/records.ts";
import { fixedSource, storedSource, textSource } from "../../runtime/input/index.ts";
import type { InputFile, Source, SourceSpec } from "../../runtime/input/source.ts";
import { variableSource } from "../../runtime/input/variable.ts";
import { JobError } from "../../runtime/job-error.ts";
import type { Run } from "../../runtime/run.ts";
import { probesOf } from "../sources/probes.ts";
import type { ResolvedSource } from "../sources/resolve.ts";
import type { Subject } from "./subject.ts";
import type { Finding } from "./wording.ts";

export interface NumberedRecord {
  readonly number: number;
  readonly bytes: Uint8Array;
}

export interface FirstRecords {
  readonly records: readonly NumberedRecord[];
  /** Whether the file ends after them. */
  readonly areAll: boolean;
  readonly findings: readonly Finding[];
}

/** How much is read beyond the records that were asked for. */
const MOST_BYTES = 4 << 20;
const PIECE_SIZE = 1 << 18;

export function readerOf({ attributes, layout, dictionary }: ResolvedSource): Source {
  const { recfm, lrecl, page, assumed } = attributes;
  const { name: codepage, isEbcdic, characters } = page;
  const { countsHeader } = layout;
  const spec: SourceSpec = {
    datasets: [],
    recfm,
    lrecl,
    codepage,
    isEbcdic,
    assumed,
    countsHeader,
    probes: probesOf(layout),
  };
  if (dictionary) return storedSource(spec, dictionary);
  if (recfm === "TEXT") return textSource(spec, characters);
  return recfm === "FB" ? fixedSource(spec) : variableSource(spec);
}

/** At least `least` records if the file has them, and up to `most` while that stays quick. */
export async function firstRecords(
  reader: Source,
  { file, sample }: Subject,
  { least, most }: { readonly least: number; readonly most: number },
): Promise<FirstRecords> {
  const records: NumberedRecord[] = [];
  const findings: Finding[] = [];
  const warn = (message: string) => findings.push({ severity: "warning", message, hints: [] });
  let size = 0;
  try {
    for await (const batch of batchesOf(reader, file, warn)) {
      for (let row = 0; row < batch.count; row++) {
        const isEnough = records.length >= most || size >= MOST_BYTES;
        if (isEnough && records.length >= least) return { records, areAll: false, findings };
        const bytes = recordOf(batch, row, reader.spec.lrecl);
        records.push({ number: batch.firstRecord + row, bytes });
        size += bytes.length;
      }
    }
    return { records, areAll: true, findings };
  } catch (cause) {
    if (!(cause instanceof JobError)) throw cause;
    findings.push({ severity: "error", message: cause.message, hints: cause.hints });
    if (records.length > 0 || reader.spec.recfm !== "FB" || sample.isStored)
      return { records, areAll: false, findings };
    // A job refuses such a file at once, but its records show where the layout goes astray.
    const cut = sampleRecords(sample, reader.spec).map((bytes, at) => ({ number: at + 1, bytes }));
    const skip = file.dataset.skip ?? 0;
    return { records: cut.slice(skip, skip + Math.max(least, most)), areAll: false, findings };
  }
}

async function* batchesOf(
  reader: Source,
  file: InputFile,
  warn: Run["warn"],
): AsyncGenerator<Batch> {
  // Readers use no more of a run than this.
  const run = { stats: { bytesRead: 0 }, warn } as Run;
  for await (const { task, release } of reader.pieces(file, run, { size: PIECE_SIZE })) {
    try {
      yield* reader.batches(task);
    } finally {
      release?.();
    }
  }
}

/** A copy, since the batch's bytes are used again. */
function recordOf({ bytes, starts, lengths }: Batch, row: number, lrecl: number): Uint8Array {
  const [start, length] = starts.length > 0 ? [starts[row], lengths[row]] : [row * lrecl, lrecl];
  return new Uint8Array(bytes.subarray(start, start + length));
}
