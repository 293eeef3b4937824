// The job as a Spark step.

import { JobError } from "../core/errors.ts";
import { reportFailure } from "../job/command/failure.ts";
import { assemble, plan, report, start } from "./driver.ts";
import { readFrames, writeOutcome, type Frames } from "./frames.ts";
import type { SparkJob } from "./plan.ts";
import type { DriverStep, IndexStep, TaskStep } from "./steps.ts";
import { indexFile, runPartition } from "./task.ts";

/** Runs the one step that Python sends on standard input. */
export function runSparkStep(job: SparkJob): void {
  const fail = (error: unknown) => process.exit(reportFailure(error));
  process.on("uncaughtException", fail);
  runStep(job, readFrames()).then((outcome) => {
    if (outcome) writeOutcome(outcome);
    process.exit(0);
  }, fail);
}

async function runStep(job: SparkJob, frames: Frames): Promise<object | void> {
  const json = Buffer.from(frames.next().value?.bytes ?? []).toString();
  const step = JSON.parse(json) as DriverStep | IndexStep | TaskStep;
  switch (step.step) {
    case "start":
      return start(job, step.args, step.command);
    case "plan":
      return plan(job, step.args, step.statement);
    case "index":
      return indexFile(job, step);
    case "task":
      return runPartition(job, step, frames);
    case "assemble":
      return assemble(job, step, frames);
    case "report":
      return report(job, step, step.metrics);
    case "fail":
      throw new JobError(step.failure.message, step.failure.hints);
  }
}
