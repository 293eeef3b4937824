import type { Input } from "../engine/faults.ts";
import { placesOf } from "../input/find.ts";
import { newStats } from "../job/settings.ts";
import { tell } from "../job/terminal.ts";
import type { Job, Places, Run, Settings } from "../run.ts";
import { scansOf } from "./flow.ts";
import type { StatementStep } from "./steps.ts";

export function runOf(
  { settings, quiet }: { settings: Settings; quiet?: boolean },
  places: Places = placesOf({}),
): Run {
  return {
    // Spark gives each task one core.
    settings: { ...settings, threads: 1 },
    places,
    jobFile: process.argv[1],
    stats: newStats(),
    bytesExpected: 0,
    warn: (message) => tell("warning", message),
    note: (message) => quiet || tell("note", message),
  };
}

/** The statement's sources, with the files that the driver found for them. */
export function inputsOf(job: Job, { statement, files }: StatementStep): Input[] {
  const scans = scansOf(job.statements[statement].rows);
  return scans.map(({ source }, side) => ({ source, files: files[side] }));
}
