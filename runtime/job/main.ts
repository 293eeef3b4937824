import { placesOf } from "../input/find.ts";
import { fs, path } from "../node.ts";
import type { Job, Run, Stats } from "../run.ts";
import { reportFailure } from "./failure.ts";
import { parseFlags, type Invocation } from "./flags.ts";
import { helpText } from "./help.ts";
import { Progress } from "./progress.ts";
import { newStats } from "./settings.ts";
import { runStatements, targetFile, warnOfStrayNames } from "./statements.ts";
import { writeTarget } from "./target.ts";
import { tell, writeMessage } from "./terminal.ts";
import { STDOUT, writeNow } from "./write.ts";

/** Runs a job as a command: arguments in, exit status out. */
export function main(job: Job): void {
  const progress = new Progress();
  const fail = (error: unknown) => {
    progress.stop();
    process.exit(reportFailure(error));
  };
  process.on("uncaughtException", fail);
  // With nothing left to wait for, Node would end an unfinished job with status 0.
  process.on("beforeExit", () => fail(new Error("the job stopped before it had finished")));
  runCommand(job, progress).then(() => process.exit(0), fail);
}

async function runCommand(job: Job, progress: Progress): Promise<void> {
  const [, jobFile = "-", ...args] = process.argv;
  const invocation = parseFlags(args);
  if (invocation.help) {
    return writeTarget("-", [Buffer.from(helpText(job, `node ${path.basename(jobFile)}`))]);
  }
  const run = commandRun(invocation, jobFile, progress);
  job.setUpProcess?.(run.settings);
  warnOfStrayNames(job, run);
  if (!invocation.quiet && !writesToPipe(job, run)) progress.start(run);
  await runStatements(job, run, (fd, bytes) => {
    if (fd === STDOUT && bytes.length > 0) progress.hideFromRows();
    writeNow(fd, bytes);
  });
  progress.stop();
  progress.summarize(run.stats);
  if (invocation.stats) writeMessage(`${statsLine(run.stats)}\n`);
}

function commandRun(invocation: Invocation, jobFile: string, progress: Progress): Run {
  const say = (severity: "warning" | "note", message: string) => {
    progress.hide();
    tell(severity, message);
  };
  return {
    // A job that Node has read from standard input has no file for a worker to load.
    settings: jobFile === "-" ? { ...invocation.settings, threads: 1 } : invocation.settings,
    places: placesOf(invocation),
    jobFile,
    stats: newStats(),
    bytesExpected: 0,
    warn: (message) => say("warning", message),
    note: (message) => invocation.quiet || say("note", message),
  };
}

/** What reads the pipe, a pager perhaps, may be drawing on the same terminal. */
function writesToPipe(job: Job, run: Run): boolean {
  const output = fs.fstatSync(STDOUT);
  if (!output.isFIFO() && !output.isSocket()) return false;
  return job.statements.some((statement) => targetFile(statement, job, run).file === "-");
}

function statsLine(stats: Stats): string {
  const seconds = Number(process.uptime().toFixed(3));
  return JSON.stringify({ ...stats, seconds, peakMemory: 1024 * process.resourceUsage().maxRSS });
}
