// The job as a library.

import { UsageError } from "../core/errors.ts";
import type { Job, Write } from "../core/job.ts";
import { newStats } from "../core/metrics.ts";
import { fs, path } from "../core/node.ts";
import type { Run } from "../core/run.ts";
import { placesOf } from "../input/files/find.ts";
import {
  isPlainObject,
  optionErrors,
  PATH_LISTS,
  SWITCH,
  TEXT,
  VALUES,
  type Rule,
} from "./option-rules.ts";
import type { RowStream, RunOptions, RunResult } from "./options.ts";
import { BY_OPTION, withParameters } from "./parameters.ts";
import { runStatements, warnOfStrayNames } from "./run-job.ts";
import { settingsOf } from "./settings.ts";
import { objectsOf } from "./statement.ts";
import { STDOUT, writeInBackground } from "./write.ts";

type Row = Record<string, unknown>;

/** The options' types. `settingsOf` checks their values. */
const RULES: Record<Exclude<keyof RunOptions, "set">, Rule> = {
  root: TEXT,
  dd: PATH_LISTS,
  today: TEXT,
  onInvalid: TEXT,
  noFormulaGuard: SWITCH,
  formulaGuard: SWITCH,
  threads: ["a number", (value) => typeof value === "number"],
  memory: ["a number or a string", (value) => ["number", "string"].includes(typeof value)],
  tmp: TEXT,
  quiet: SWITCH,
  stats: SWITCH,
  signal: ["an AbortSignal", (value) => value instanceof AbortSignal],
};

/** Whether the module at `url` is the program that Node was started with, and not an import. */
export function isEntryPoint(url: string): boolean {
  const [, entry = ""] = process.argv;
  if (!path.isAbsolute(entry) || !fs.existsSync(entry) || !url.startsWith("file:")) return false;
  return fs.realpathSync(entry) === fs.realpathSync(new URL(url));
}

/** Runs every statement, as the command does. */
export async function runLibrary(
  job: Job,
  url: string,
  options: RunOptions = {},
): Promise<RunResult> {
  const result = newResult();
  const run = libraryRun(job, url, options, result);
  await runStatements(job, run, writerFor(run));
  return result;
}

/** Runs the earlier statements, then gives the last one's rows instead of writing them. */
export function libraryRows(job: Job, url: string, options: RunOptions = {}): RowStream<Row> {
  const result = newResult();
  async function* generate(): AsyncGenerator<Row> {
    if (!job.objects) throw new UsageError("this job was not compiled as a library");
    const run = libraryRun(job, url, options, result);
    await runStatements({ ...job, statements: job.statements.slice(0, -1) }, run, writerFor(run));
    run.signal?.throwIfAborted();
    for await (const rows of objectsOf(job.objects, run, job.Executor)) {
      for (const row of rows) {
        run.signal?.throwIfAborted();
        yield row;
      }
    }
  }
  return Object.assign(generate(), result);
}

function newResult(): RunResult {
  return { stats: newStats(), warnings: [], notes: [] };
}

function libraryRun(job: Job, url: string, options: RunOptions, result: RunResult): Run {
  checkTypes(options);
  const run: Run = {
    settings: settingsOf(options, (name) => `the option ${name}`),
    places: placesOf(options),
    jobFile: new URL(url),
    signal: options.signal && follower(options.signal),
    stats: result.stats,
    bytesExpected: 0,
    warn: (message) => result.warnings.push(message),
    note: (message) => result.notes.push(message),
  };
  warnOfStrayNames(job, run);
  IF_PARAMETERS: {
    const given = Object.entries(options.set ?? {}).filter(([, value]) => value !== undefined);
    const texts = given.map(([name, value]) => [name, String(value)] as const);
    Object.assign(run, {
      settings: withParameters(run.settings, job.parameters, texts, BY_OPTION),
    });
  }
  return run;
}

/**
 * Makes a signal for one run, since Node warns when a signal that runs share has many listeners. It
 * refers to its source, or Node could collect an `AbortSignal.timeout` before it fires.
 */
function follower(source: AbortSignal): AbortSignal {
  return Object.assign(AbortSignal.any([source]), { source });
}

function checkTypes(options: RunOptions, rules: Record<string, Rule> = RULES): void {
  IF_PARAMETERS: rules = { ...rules, set: VALUES };
  if (!isPlainObject(options)) throw new UsageError("the options must be an object");
  for (const { name, wanted } of optionErrors(options, rules)) {
    if (wanted) throw new UsageError(`the option ${name} must be ${wanted}`);
    const known = Object.keys(rules).join(", ");
    throw new UsageError(`unknown option ${name}: the options are ${known}`);
  }
}

/** An abort need not wait for the reader of standard output, since that is never closed. */
function writerFor({ signal }: Run): Write {
  return (fd, bytes) => {
    const writing = writeInBackground(fd, bytes, signal);
    if (!signal || fd !== STDOUT) return writing;
    return new Promise((resolve, reject) => {
      const abort = () => reject(signal.reason as Error);
      signal.addEventListener("abort", abort);
      void writing.then(resolve, reject).finally(() => signal.removeEventListener("abort", abort));
    });
  };
}
