// The steps that Spark's driver runs.

import { JobError } from "../core/errors.ts";
import { addMetrics, newMetrics, type Metrics } from "../core/metrics.ts";
import { path } from "../core/node.ts";
import type { InputFile } from "../core/reader.ts";
import type { Run } from "../core/run.ts";
import { describeFile } from "../input/files/errors.ts";
import { findInputs } from "../input/files/find.ts";
import { JOB_FLAGS, parseFlags } from "../job/command/flags.ts";
import { helpText } from "../job/command/help.ts";
import { withParameters } from "../job/parameters.ts";
import { warnOfStrayNames } from "../job/run-job.ts";
import { formatted, reportMetrics } from "../job/statement.ts";
import { isGzipName, isMember } from "../job/target/file-target.ts";
import { MEGABYTE } from "../memory/budget.ts";
import { inputsOf, runOf, writeFile } from "./context.ts";
import type { Frame } from "./frames.ts";
import { picks, scansOf, type SparkJob } from "./plan.ts";
import { readRowsFile } from "./rows-file.ts";
import type { StatementStep } from "./steps.ts";

/** Many tasks share a machine, so the default budget cannot be a fraction of all its memory. */
const DEFAULT_TASK_MEMORY = 1024 * MEGABYTE;

/** The tag of a frame that holds the path of a file of rows, instead of the rows. */
const ROWS_FILE = 1;

const HELP_ON_SPARK: Record<string, string> = {
  parts: "leave the last result as a folder of part files",
  dd: "the file of a ddname or dsname, where every executor sees it",
  threads: "has no effect: each task has one",
  memory: "the budget of each task (default: 1G)",
  tmp: "where executors spill what does not fit the budget",
};

/** Checks the arguments, before Spark is asked for anything. */
export function start(job: SparkJob, args: readonly string[], command: string): object {
  const invocation = parseFlags(args);
  if (invocation.help) {
    return { help: helpText(job, command, { parts: "", ...JOB_FLAGS }, HELP_ON_SPARK) };
  }
  IF_PARAMETERS: {
    invocation.settings = withParameters(invocation.settings, job.parameters, invocation.set);
  }
  warnOfStrayNames(job, runOf(invocation, invocation));
  const { settings, quiet, stats } = invocation;
  const memory = settings.memory ?? DEFAULT_TASK_MEMORY;
  return { settings: { ...settings, memory }, quiet, stats, statements: job.statements.length };
}

/** Finds a statement's files, which an earlier statement may have just made. */
export function plan(job: SparkJob, args: readonly string[], index: number): object {
  const invocation = parseFlags(args);
  const run = runOf(invocation, invocation);
  const { rows, target } = job.statements[index];
  const file = target?.locate(run.places, job.query) ?? "-";
  const sources = job.plans[index];
  return {
    files: scansOf(sources).map(({ reader }) => findInputs(reader.spec, run).map(shared)),
    pipelines: sources.map(({ operator, ...source }) => ({
      ...source,
      picks: picks(operator),
    })),
    limit: rows.limit < Infinity ? rows.limit : undefined,
    target: file === "-" ? file : path.resolve(file),
    isGzip: isGzipName(file),
    isMember: target !== undefined && isMember(target.name),
  };
}

function shared(file: InputFile): InputFile {
  if (file.size !== undefined) return { ...file, path: path.resolve(file.path) };
  throw new JobError(`${describeFile(file)} is a pipe or a device, which executors cannot share`, [
    "copy it to a file system that every executor sees",
  ]);
}

/** Streams the partitions' rows through the statement's format, to its target. */
export async function assemble(
  job: SparkJob,
  step: StatementStep & { readonly target: string },
  frames: Iterable<Frame>,
): Promise<void> {
  function* chunks(): Generator<Uint8Array> {
    for (const { tag, bytes } of frames) {
      if (tag === ROWS_FILE) yield* readRowsFile(Buffer.from(bytes).toString());
      else yield bytes;
    }
  }
  const format = job.statements[step.statement].format(runOf(step));
  await writeFile(step.target, formatted(chunks(), format, job.Executor));
}

export function report(job: SparkJob, step: StatementStep, allMetrics: readonly Metrics[]): void {
  const run: Run = runOf(step);
  const total = newMetrics();
  for (const metrics of allMetrics) {
    addMetrics(total, metrics);
    for (const warning of metrics.warnings) run.warn(warning);
  }
  reportMetrics(total, inputsOf(job, step), run);
}
