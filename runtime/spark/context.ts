// What all Spark steps share.

import type { Chunks } from "../core/job.ts";
import type { ScanInput } from "../core/reader.ts";
import type { Run, Settings } from "../core/run.ts";
import type { RunOptions } from "../job/options.ts";
import { newRun } from "../job/run-job.ts";
import { isGzipName } from "../job/target/file-target.ts";
import { gzipped } from "../job/target/gzip.ts";
import { writeTarget } from "../job/target/write-target.ts";
import { tell } from "../job/terminal.ts";
import { scansOf, type SparkJob } from "./plan.ts";
import type { StatementStep } from "./steps.ts";

export function runOf(
  { settings, quiet }: { settings: Settings; quiet?: boolean },
  places: Pick<RunOptions, "root" | "dd"> = {},
): Run {
  const note = (message: string) => quiet || tell("note", message);
  return newRun(settings, places, process.argv[1], (message) => tell("warning", message), note);
}

/** The statement's scans, with the files that the driver found for them. */
export function inputsOf(job: SparkJob, { statement, files }: StatementStep): ScanInput[] {
  return scansOf(job.plans[statement]).map(({ reader }, id) => ({ reader, files: files[id] }));
}

/** Writes a file whole or not at all, and compresses it if its name says so. */
export function writeFile(file: string, chunks: Chunks): Promise<void> {
  return writeTarget(file, isGzipName(file) ? gzipped(chunks) : chunks);
}
