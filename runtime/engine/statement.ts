import type { Batch } from "../batch.ts";
import { RowBuffer } from "../row-buffer.ts";
import type { Chunks, Format, ObjectStatement, Run, Statement } from "../run.ts";
import { counted } from "../wording.ts";
import type { Emitter } from "./emit.ts";
import { Engine } from "./engine.ts";
import { entryBatches, newStarts } from "./entry.ts";
import { describeInvalid, InvalidValueError, invalidValueError, type Input } from "./faults.ts";
import { chunksOf } from "./schedule.ts";
import type { Tally } from "./tally.ts";

/** A statement's output. Each chunk lasts until the next is asked for. */
export function statementBytes(statement: Statement, run: Run): AsyncGenerator<Uint8Array> {
  const out = new RowBuffer();
  const format = statement.format(run);
  return formatted(rowsOf(statement.rows, run, out, format.mostThreads), format, out);
}

/** Puts chunks of rows through the part of their output form that sees them in order. */
export async function* formatted(
  chunks: Chunks,
  format: Format,
  out = new RowBuffer(),
): AsyncGenerator<Uint8Array> {
  if (format.recode) return yield* format.recode(chunks);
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

export async function* statementObjects(
  statement: ObjectStatement,
  run: Run,
): AsyncGenerator<Record<string, unknown>[]> {
  const starts = newStarts();
  for await (const chunk of rowsOf(statement.rows, run)) {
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

/** `head` is what the format writes to, where a heading may have been guarded. */
async function* rowsOf(
  emitter: Emitter,
  run: Run,
  head?: RowBuffer,
  mostThreads?: number,
): AsyncGenerator<Uint8Array> {
  const engine = new Engine(run, { mostThreads });
  const { inputs } = engine.thread;
  try {
    yield* chunksOf(emitter, engine);
    engine.total.guarded += head?.guarded ?? 0;
    reportTally(engine.total, inputs, run);
  } catch (error) {
    throw error instanceof InvalidValueError ? invalidValueError(error.value, inputs) : error;
  } finally {
    await engine.close();
  }
}

/** Tells the user of the values that were not given as they stood. */
export function reportTally(total: Tally, inputs: readonly Input[], run: Run): void {
  const { invalidValues, samples, guarded } = total;
  if (invalidValues > 0) {
    const [noun, fate] =
      run.settings.onInvalid === "skip" ? ["record", "skipped"] : ["value", "read as NULL"];
    const lines = samples.map((sample) => `\n  ${describeInvalid(sample, inputs)}`);
    run.warn(
      `${counted(invalidValues, `invalid ${noun}`)} ${fate}, starting with:${lines.join("")}`,
    );
  }
  if (guarded > 0) {
    run.note(
      `put a ' before ${counted(guarded, "value")} that a spreadsheet would run as a formula ` +
        "(--no-formula-guard turns this off)",
    );
  }
}
