import { Engine } from "../engine/engine.ts";
import { InvalidValueError, invalidValueError } from "../engine/faults.ts";
import { formatted } from "../engine/statement.ts";
import { shardsOf } from "../input/shards.ts";
import type { Shard } from "../input/source.ts";
import { JobError } from "../job-error.ts";
import { isGzipName } from "../job/create.ts";
import { gzipped } from "../job/gzip.ts";
import { writeTarget } from "../job/target.ts";
import type { Job, Run, Statement } from "../run.ts";
import { inputsOf, runOf } from "./context.ts";
import { writeFrame, type Frame } from "./frames.ts";
import { withLengths } from "./rows-file.ts";
import { sampleKeys } from "./sample.ts";
import { byHash, byRange, scatter } from "./scatter.ts";
import type { IndexStep, TaskOutput, TaskStep } from "./steps.ts";
import { taskRows, type TaskRows } from "./task-rows.ts";

/** Runs one partition. A fault in the data is an outcome, so that Spark does not try it again. */
export async function runTask(job: Job, task: TaskStep, frames: Iterable<Frame>): Promise<object> {
  job.setUpProcess?.(task.settings);
  const statement = job.statements[task.statement];
  const warnings: string[] = [];
  const run: Run = { ...runOf(task), warn: (message) => warnings.push(message) };
  const engine = new Engine(run, { partition: task.partition });
  const { inputs } = engine.thread;
  inputs.push(...inputsOf(job, task));
  let outcome: object;
  try {
    const rows = taskRows(task, statement.rows, frames, engine);
    outcome = await deliver(rows, task.output, statement, run);
  } catch (thrown) {
    const error =
      thrown instanceof InvalidValueError ? invalidValueError(thrown.value, inputs) : thrown;
    if (!(error instanceof JobError)) throw error;
    outcome = { failure: { message: error.message, hints: error.hints } };
  }
  await engine.close();
  return { ...outcome, tally: { ...engine.total, warnings }, stats: run.stats };
}

async function deliver(
  { chunks, feed, key, order }: TaskRows,
  output: TaskOutput,
  statement: Statement,
  run: Run,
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
    const bytes = output.isWhole ? formatted(chunks, statement.format(run)) : withLengths(chunks);
    await writeTarget(output.path, isGzipName(output.path) ? gzipped(bytes) : bytes);
    writeFrame(0, Buffer.from(output.path));
    return {};
  }
  let bytes = 0;
  for await (const chunk of chunks) {
    if (output.kind === "frames") writeFrame(output.tag, chunk);
    bytes += chunk.length;
  }
  if (output.kind === "matched" && feed?.table) writeFrame(0, feed.table.matched);
  return { bytes };
}

/** A file that cannot be cut is one task. So is one that does not fit, whose task will say why. */
export async function indexFile(job: Job, step: IndexStep): Promise<object> {
  const { source, files } = inputsOf(job, step)[step.side];
  const shards: Shard[] = [];
  try {
    for await (const shard of shardsOf(source, files[step.file], runOf(step), step.size)) {
      shards.push(shard);
    }
  } catch (error) {
    if (!(error instanceof JobError)) throw error;
    return { shards: [] };
  }
  return { shards };
}
