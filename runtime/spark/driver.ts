import { MEGABYTE } from "../engine/budget.ts";
import { formatted, reportTally } from "../engine/statement.ts";
import { addTally, newTally, type Tally } from "../engine/tally.ts";
import { describeFile } from "../input/faults.ts";
import { findInputs, placesOf } from "../input/find.ts";
import type { InputFile } from "../input/source.ts";
import { JobError } from "../job-error.ts";
import { isGzipName } from "../job/create.ts";
import { JOB_FLAGS, parseFlags, type Flag } from "../job/flags.ts";
import { gzipped } from "../job/gzip.ts";
import { helpText } from "../job/help.ts";
import { targetFile, warnOfStrayNames } from "../job/statements.ts";
import { writeTarget } from "../job/target.ts";
import { path } from "../node.ts";
import type { Job, Run } from "../run.ts";
import { inputsOf, runOf } from "./context.ts";
import { flowOf, scansOf } from "./flow.ts";
import type { Frame } from "./frames.ts";
import { readRowsFile } from "./rows-file.ts";
import type { StatementStep } from "./steps.ts";

/** Many tasks share a machine, so the budget cannot be a part of all its memory. */
const DEFAULT_TASK_MEMORY = 1024 * MEGABYTE;

/** The tag of a frame that names a file of rows, and does not hold them. */
const ROWS_FILE = 1;

const HELP_ON_SPARK: Record<string, string> = {
  dd: "the file of a ddname or dsname, where every executor sees it",
  threads: "has no effect: each task has one",
  memory: "the budget of each task (default: 1G)",
  tmp: "where executors spill what does not fit the budget",
};

/** Checks the arguments, before Spark is asked for anything. */
export function start(job: Job, args: readonly string[], command: string): object {
  const invocation = parseFlags(args);
  if (invocation.help) {
    const parts: Flag = { name: "parts", help: "leave the last result as a folder of part files" };
    const flags = JOB_FLAGS.map((flag) => ({
      ...flag,
      help: HELP_ON_SPARK[flag.name] ?? flag.help,
    }));
    return { help: helpText(job, command, [parts, ...flags]) };
  }
  warnOfStrayNames(job, runOf(invocation, placesOf(invocation)));
  const { settings, quiet, stats } = invocation;
  const hasMemory = args.some((arg) => /^--memory(=|$)/.test(arg));
  const memory = hasMemory ? settings.memory : DEFAULT_TASK_MEMORY;
  return { settings: { ...settings, memory }, quiet, stats, statements: job.statements.length };
}

/** Finds a statement's files, which an earlier statement may have just made. */
export function plan(job: Job, args: readonly string[], index: number): object {
  const invocation = parseFlags(args);
  const run = runOf(invocation, placesOf(invocation));
  const statement = job.statements[index];
  const { rows, target } = statement;
  const { file, encode } = targetFile(statement, job, run);
  return {
    files: scansOf(rows).map(({ source }) => findInputs(source.spec, run).map(shared)),
    flow: flowOf(rows),
    limit: rows.limit < Infinity ? rows.limit : undefined,
    target: file === "-" ? file : path.resolve(file),
    isGzip: encode !== undefined,
    isMember: target?.kind === "dsname" && target.member !== undefined,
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
  job: Job,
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
  const bytes = formatted(chunks(), format);
  await writeTarget(step.target, isGzipName(step.target) ? gzipped(bytes) : bytes);
}

export function report(job: Job, step: StatementStep, tallies: readonly Tally[]): void {
  const run: Run = runOf(step);
  const total = newTally();
  for (const tally of tallies) {
    addTally(total, tally);
    for (const warning of tally.warnings) run.warn(warning);
  }
  reportTally(total, inputsOf(job, step), run);
}
