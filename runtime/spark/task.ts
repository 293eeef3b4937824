// Runs a Spark task.

import { JobError } from "../core/errors.ts";
import type { Chunks } from "../core/job.ts";
import type { Split } from "../core/reader.ts";
import type { Run } from "../core/run.ts";
import { formatted } from "../job/statement.ts";
import { withPlace } from "../scheduler/invalid-values.ts";
import { inputsOf, runOf, writeFile } from "./context.ts";
import { writeFrame, type Frames } from "./frames.ts";
import type { SparkJob } from "./plan.ts";
import { withLengths } from "./rows-file.ts";
import { sampleKeys } from "./sample.ts";
import { byHash, byRange, scatter } from "./scatter.ts";
import { splitsOf } from "./splits.ts";
import type { IndexStep, TaskOutput, TaskStep } from "./steps.ts";
import { PairFault } from "./task-picking.ts";
import { taskRows, type TaskRows } from "./task-rows.ts";

/** Runs one partition. An error in the data is returned, so that Spark does not retry the task. */
export async function runPartition(job: SparkJob, task: TaskStep, frames: Frames): Promise<object> {
  job.setUpProcess?.(task.settings);
  const statement = job.statements[task.statement];
  const warnings: string[] = [];
  const run: Run = { ...runOf(task), warn: (message) => warnings.push(message) };
  const executor = new job.Executor(run, { partition: task.partition });
  const { inputs } = executor.thread;
  inputs.push(...inputsOf(job, task));
  const sent = { bytes: 0 };
  let outcome: object;
  try {
    const rows = taskRows(job, task, frames, executor);
    outcome = await deliver(rows, task.output, sent, (chunks) =>
      formatted(chunks, statement.format(run), job.Executor),
    );
  } catch (thrown) {
    const fault = thrown instanceof PairFault ? thrown : undefined;
    const error = withPlace(fault?.cause ?? thrown, inputs);
    if (!(error instanceof JobError)) throw error;
    outcome = { failure: { message: error.message, hints: error.hints }, place: fault?.place };
  }
  // Pairs are made outside any pipeline, so nothing has taken their counts yet.
  executor.count(executor.thread.takeMetrics());
  await executor.close();
  return { ...sent, ...outcome, metrics: { ...executor.total, warnings }, stats: run.stats };
}

/** `sent` counts the bytes of rows that are not shuffled, also those before an error. */
async function deliver(
  { chunks, key, order }: TaskRows,
  output: TaskOutput,
  sent: { bytes: number },
  format: (chunks: Chunks) => Chunks,
): Promise<object> {
  if (output.kind === "hash" && key) {
    const { partitions } = output;
    return { bytesShuffled: await scatter(chunks, partitions, byHash(key, partitions)) };
  }
  if (output.kind === "range" && order) {
    const { cuts } = output;
    return { bytesShuffled: await scatter(chunks, cuts.length + 1, byRange(order, cuts)) };
  }
  if (output.kind === "sample" && order) return sampleKeys(chunks, order, output.count);
  if (output.kind === "file") {
    await writeFile(output.path, output.isWhole ? format(chunks) : withLengths(chunks));
    writeFrame(0, Buffer.from(output.path));
    return {};
  }
  for await (const chunk of chunks) {
    if (output.kind === "frames") writeFrame(output.tag, chunk);
    if (output.kind === "matched") writeFrame(0, chunk);
    sent.bytes += chunk.length;
  }
  return {};
}

/**
 * A file that cannot be split is one task. So is a file with a framing error: its task reports it.
 */
export async function indexFile(job: SparkJob, step: IndexStep): Promise<object> {
  const { reader, files } = inputsOf(job, step)[step.scan];
  const splits: Split[] = [];
  try {
    for await (const split of splitsOf(reader, files[step.file], runOf(step), step.size)) {
      splits.push(split);
    }
  } catch (error) {
    if (!(error instanceof JobError)) throw error;
    return { splits: [] };
  }
  return { splits };
}
