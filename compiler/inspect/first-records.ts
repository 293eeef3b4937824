// Reads with a job's own readers, so that errors and hints are worded as a job would word them.

import type { Batch } from "../../runtime/core/batch.ts";
import { JobError } from "../../runtime/core/errors.ts";
import type { InputFile, Reader, ReaderSpec } from "../../runtime/core/reader.ts";
import type { Run } from "../../runtime/core/run.ts";
import { ADVISOR } from "../../runtime/input/detect/advisor.ts";
import { sampleRecords } from "../../runtime/input/detect/records.ts";
import { gunzipped } from "../../runtime/input/files/gunzip.ts";
import { sampleWithin } from "../../runtime/input/files/sample.ts";
import { fixedReader } from "../../runtime/input/fixed/reader.ts";
import { textReader } from "../../runtime/input/text/reader.ts";
import { variableReader } from "../../runtime/input/variable/reader.ts";
import { streamReader, type LengthFinder } from "../../runtime/input/variable/stream-reader.ts";
import { settingsOf } from "../../runtime/job/settings.ts";
import { storedReader } from "../../runtime/stored/reader.ts";
import { evaluate, type NumberedRecord } from "../advice/evaluate.ts";
import { declareStreamLength } from "../generate/records/stream-length.ts";
import type { Scan, StreamLength } from "../ir/relation.ts";
import { Module } from "../js/module.ts";
import { probesOf } from "../sources/probes.ts";
import type { Subject } from "./subject.ts";
import type { Finding } from "./wording.ts";

export interface FirstRecords {
  readonly records: readonly NumberedRecord[];
  /** Whether the file ends after them. */
  readonly areAll: boolean;
  /** How many others the map's WHERE passed over. */
  readonly passedOver: number;
  readonly findings: readonly Finding[];
}

/** How much is read beyond the records that were asked for. */
const MOST_BYTES = 4 << 20;
/** How much is searched for records that a map's WHERE keeps. Each also costs as much as some bytes. */
const MOST_PASSED_OVER = 64 << 20;
const RECORD_COST = 256;
const MORSEL_SIZE = 1 << 18;

export function readerOf({ source, streamLength }: Scan): Reader {
  const { attributes, layout, dictionary } = source;
  const { recfm, lrecl, page, assumed } = attributes;
  const { name: codepage, isEbcdic, characters } = page;
  const { countsHeader } = layout;
  const spec: ReaderSpec = {
    datasets: [],
    recfm,
    lrecl,
    codepage,
    isEbcdic,
    assumed,
    countsHeader,
    probes: probesOf(layout),
    advisor: ADVISOR,
    gunzip: gunzipped,
  };
  if (dictionary) return storedReader(spec, dictionary);
  if (recfm === "TEXT") return textReader(spec, characters);
  if (streamLength) return streamReader(spec, compileStreamLength(streamLength));
  return recfm === "FB" ? fixedReader(spec) : variableReader(spec);
}

/** The code that a job would have for the length of a STREAM's records. */
export function compileStreamLength(length: StreamLength): LengthFinder {
  const module = new Module();
  return evaluate(declareStreamLength(length, module), module) as LengthFinder;
}

interface Wanted {
  readonly least: number;
  readonly most: number;
  describes(record: NumberedRecord): boolean;
}

/** At least `least` records if the file has them, and up to `most` while that stays quick. */
export async function firstRecords(
  reader: Reader,
  { file, sample }: Subject,
  { least, most, describes }: Wanted,
): Promise<FirstRecords> {
  const records: NumberedRecord[] = [];
  const findings: Finding[] = [];
  const warn = (message: string) => findings.push({ severity: "warning", message, hints: [] });
  let [size, passedOver, passedSize] = [0, 0, 0];
  const result = (areAll: boolean) => ({ records, areAll, passedOver, findings });
  try {
    for await (const batch of batchesOf(reader, file, warn)) {
      for (let row = 0; row < batch.count; row++) {
        const isEnough = records.length >= most || size >= MOST_BYTES;
        if ((isEnough && records.length >= least) || passedSize > MOST_PASSED_OVER)
          return result(false);
        const bytes = recordOf(batch, row, reader.spec.lrecl);
        const record = { number: batch.firstRecord + row, bytes };
        size += bytes.length;
        if (describes(record)) records.push(record);
        else [passedOver, passedSize] = [passedOver + 1, passedSize + bytes.length + RECORD_COST];
      }
    }
    return result(true);
  } catch (cause) {
    if (!(cause instanceof JobError)) throw cause;
    findings.push({ severity: "error", message: cause.message, hints: cause.hints });
    if (records.length > 0 || reader.spec.recfm !== "FB" || sample.isStored) return result(false);
    // A job refuses such a file at once, but its records show where the layout stops fitting.
    const sampled = sampleRecords(sampleWithin(sample, file.dataset), reader.spec).map(
      (bytes, at) => ({
        number: at + 1,
        bytes,
      }),
    );
    const skip = file.dataset.skip ?? 0;
    return {
      ...result(false),
      records: sampled.slice(skip).filter(describes).slice(0, Math.max(least, most)),
    };
  }
}

async function* batchesOf(
  reader: Reader,
  file: InputFile,
  warn: Run["warn"],
): AsyncGenerator<Batch> {
  // Readers use only these parts of a `Run`.
  const run = { stats: { bytesRead: 0 }, settings: settingsOf({}, String), warn } as Run;
  for await (const { task, release } of reader.morsels(file, run, { size: MORSEL_SIZE })) {
    try {
      yield* reader.batches(task);
    } finally {
      release?.();
    }
  }
}

/** Copies a record, since the batch's bytes are reused. */
function recordOf({ bytes, starts, lengths }: Batch, row: number, lrecl: number): Uint8Array {
  const [start, length] = starts.length > 0 ? [starts[row], lengths[row]] : [row * lrecl, lrecl];
  return new Uint8Array(bytes.subarray(start, start + length));
}
