// A statement's rows, through its format.

import type { Batch } from "../core/batch.ts";
import type { Chunks, Format, ObjectStatement, Statement } from "../core/job.ts";
import type { Metrics } from "../core/metrics.ts";
import type { Executor, ExecutorClass, OutputPipeline } from "../core/pipeline.ts";
import type { ScanInput } from "../core/reader.ts";
import { RowBuffer } from "../core/row-buffer.ts";
import type { Run } from "../core/run.ts";
import { counted } from "../core/wording.ts";
import { entryBatches, newStarts } from "../memory/entry.ts";
import { describeInvalid, withPlace } from "../scheduler/invalid-values.ts";

/** Runs a statement, and gives its output. Each chunk lasts until the next is asked for. */
export async function* outputOf(
  statement: Statement,
  run: Run,
  Executor: ExecutorClass,
): AsyncGenerator<Uint8Array> {
  const out = new RowBuffer();
  const format = statement.format(run);
  const executor = new Executor(run, format);
  yield* formatted(rowsOf(statement.rows, executor, out), format, Executor, out);
}

/** Puts chunks of rows through the part of their output form that sees them in order. */
export async function* formatted(
  chunks: Chunks,
  format: Format,
  Executor: ExecutorClass,
  out = new RowBuffer(),
): AsyncGenerator<Uint8Array> {
  IF_OPERATORS: if (format.recode) return yield* format.recode(chunks, Executor);
  // The header waits for the first rows, so a job that cannot start prints nothing.
  format.header?.(out);
  for await (const chunk of chunks) {
    format.rows?.(chunk, out);
    if (out.end > 0) yield out.take();
    if (!format.rows) yield chunk;
  }
  format.footer?.(out);
  if (out.end > 0) yield out.take();
}

export async function* objectsOf(
  statement: ObjectStatement,
  run: Run,
  Executor: ExecutorClass,
): AsyncGenerator<Record<string, unknown>[]> {
  const starts = newStarts();
  for await (const chunk of rowsOf(statement.rows, new Executor(run))) {
    for (const rows of entryBatches(chunk, starts)) yield statement.toObjects(rows);
  }
}

/** Makes `Format.rows` from generated code that takes the rows as entries. */
export function eachBatch(write: (rows: Batch, out: RowBuffer) => void): Format["rows"] {
  const starts = newStarts();
  return (chunk, out) => {
    for (const rows of entryBatches(chunk, starts)) write(rows, out);
  };
}

/** `head` is the buffer of the format's header, whose guarded values must be counted too. */
async function* rowsOf(
  pipeline: OutputPipeline,
  executor: Executor,
  head?: RowBuffer,
): AsyncGenerator<Uint8Array> {
  const { inputs } = executor.thread;
  try {
    yield* executor.stream(pipeline);
    IF_CSV: executor.total.guarded += head?.guarded ?? 0;
    reportMetrics(executor.total, inputs, executor.run);
  } catch (error) {
    throw withPlace(error, inputs);
  } finally {
    await executor.close();
  }
}

/** Tells the user of invalid values, and of values that the formula guard changed. */
export function reportMetrics(total: Metrics, inputs: readonly ScanInput[], run: Run): void {
  const { invalidValues, samples } = total;
  const isSkip = run.settings.onInvalid === "skip";
  const count = counted(invalidValues, isSkip ? "invalid record" : "invalid value");
  let summary = `${count} ${isSkip ? "skipped" : "read as NULL"}`;
  IF_COMPUTED: if (isSkip && total.invalidResults) {
    const records = invalidValues - total.invalidResults;
    const skipped = records > 0 ? `${counted(records, "invalid record")} skipped, and ` : "";
    summary = `${skipped}${counted(total.invalidResults, "invalid value")} read as NULL`;
  }
  const lines = samples.map((sample) => "\n  " + describeInvalid(sample, inputs));
  if (invalidValues > 0) run.warn(`${summary}, starting with:${lines.join("")}`);
  IF_CSV: if (total.guarded > 0) {
    const why = "that a spreadsheet would run as a formula (--no-formula-guard turns this off)";
    run.note(`put a ' before ${counted(total.guarded, "value")} ${why}`);
  }
}
