// The job as a command.

import type { Job, ProgressDisplay } from "../../core/job.ts";
import { path } from "../../core/node.ts";
import { withParameters } from "../parameters.ts";
import { newRun, runStatements, warnOfStrayNames } from "../run-job.ts";
import { writeStdout } from "../standard-output.ts";
import { tell, writeMessage } from "../terminal.ts";
import { STDERR, writeNow } from "../write.ts";
import { reportFailure } from "./failure.ts";
import { parseFlags } from "./flags.ts";
import { helpText } from "./help.ts";

/** Runs a job as a command: arguments in, exit status out. */
export function runCommand(job: Job): void {
  let progress: ProgressDisplay | undefined;
  NOT_TINY: progress = job.Progress && new job.Progress();
  const fail = (error: unknown) => {
    NOT_TINY: progress?.stop();
    process.exit(reportFailure(error));
  };
  process.on("uncaughtException", fail);
  // With nothing left to wait for, Node would end an unfinished job with status 0.
  process.on("beforeExit", () => fail(new Error("the job stopped before it had finished")));
  runArguments(job, progress).then(() => process.exit(0), fail);
}

async function runArguments(job: Job, progress?: ProgressDisplay): Promise<void> {
  const [, jobFile = "-", ...args] = process.argv;
  const flags = parseFlags(args);
  if (flags.help)
    return writeStdout([Buffer.from(helpText(job, `node ${path.basename(jobFile)}`))]);
  IF_PARAMETERS: flags.settings = withParameters(flags.settings, job.parameters, flags.set);
  const say = (severity: "warning" | "note") => (message: string) => {
    NOT_TINY: progress?.hide(STDERR);
    if (severity === "warning" || !flags.quiet) tell(severity, message);
  };
  const run = newRun(flags.settings, flags, jobFile, say("warning"), say("note"));
  job.setUpProcess?.(run.settings);
  let write = writeNow;
  NOT_TINY: {
    warnOfStrayNames(job, run);
    if (!flags.quiet) progress?.start(job, run);
    write = (fd, bytes) => {
      if (bytes.length > 0) progress?.hide(fd);
      writeNow(fd, bytes);
    };
  }
  await runStatements(job, run, write);
  NOT_TINY: progress?.stop(run.stats);
  let stats: object = run.stats;
  NOT_TINY: {
    const seconds = Number(process.uptime().toFixed(3));
    stats = { ...stats, seconds, peakMemory: 1024 * process.resourceUsage().maxRSS };
  }
  if (flags.stats) writeMessage(JSON.stringify(stats) + "\n");
}
