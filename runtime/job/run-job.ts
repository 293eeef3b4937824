// Runs each statement into its target.

import type { Job, Write } from "../core/job.ts";
import { newStats } from "../core/metrics.ts";
import type { Run, Settings } from "../core/run.ts";
import { placesOf } from "../input/files/find.ts";
import type { RunOptions } from "./options.ts";
import { writeStdout } from "./standard-output.ts";
import { outputOf } from "./statement.ts";

export function newRun(
  settings: Settings,
  options: Pick<RunOptions, "root" | "dd">,
  jobFile: Run["jobFile"],
  warn: Run["warn"],
  note: Run["note"],
): Run {
  const places = placesOf(options);
  return { settings, places, jobFile, stats: newStats(), bytesExpected: 0, warn, note };
}

/** Each statement's target is in place before the next statement starts, since that may read it. */
export async function runStatements(job: Job, run: Run, write: Write): Promise<void> {
  for (const statement of job.statements) {
    run.signal?.throwIfAborted();
    const chunks = outputOf(statement, run, job.Executor);
    const filtered = statement.filterWrite?.(write) ?? write;
    await (statement.target?.write(chunks, run, job.query, filtered) ??
      writeStdout(chunks, filtered));
  }
}

/** Warns of unused `--dd` names, since a misspelt one could read or replace the wrong file. */
export function warnOfStrayNames(job: Job, run: Run): void {
  // The query's text is searched, since `mqflc run` passes on the names of layouts too.
  const wordsOf = (text: string): string[] =>
    text.toUpperCase().match(/(?:[\p{L}\w@#$£§.]|-(?!-))+/gu) ?? [];
  let named: Set<string>;
  for (const name of run.places.dd.keys()) {
    named ??= new Set(wordsOf(job.query));
    if (wordsOf(name).every((word) => named.has(word))) continue;
    run.warn(`a path was given for ${name}, which the query does not name`);
  }
}
