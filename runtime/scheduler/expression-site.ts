// What --on-invalid does with a computed value.

import type { Batch } from "../core/batch.ts";
import { borrowers } from "../core/borrowers.ts";
import { addSample, type Origin } from "../core/metrics.ts";
import type { ThreadContext } from "../core/thread.ts";
import type { Site } from "../values/site.ts";
import { InvalidValueError } from "./invalid-values.ts";

const NO_RECORD: Origin = { scan: -1, file: 0, record: 0 };
/** Samples are ordered by offset within a record, so expressions come after its fields. */
const PAST_FIELDS = 2 ** 31;

/** One expression of the query that can fail. */
export class ExpressionSite implements Site {
  private readonly expression: string;
  private readonly offset: number;
  private rows?: Batch;
  private thread?: ThreadContext;
  private originOf?: (rows: never) => Origin | undefined;
  private countedRow = -1;

  constructor(expression: string, index: number) {
    this.expression = expression;
    this.offset = PAST_FIELDS + index;
    borrowers.push(this);
  }

  letGo(): void {
    this.rows = this.thread = undefined;
  }

  /** Called before a batch is evaluated. `originOf` gives the record of its current row. */
  watch<Rows extends Batch>(
    rows: Rows,
    thread: ThreadContext,
    originOf?: (rows: Rows) => Origin | undefined,
  ): Site {
    this.rows = rows;
    this.thread = thread;
    this.originOf = originOf;
    this.countedRow = -1;
    return this;
  }

  fail(cause: string, hint?: string): number {
    const { rows, thread, offset, expression: name } = this;
    if (!rows || !thread) throw new Error(`${name} is evaluated outside a loop`);
    // A row may evaluate an expression twice, but it counts once.
    if (rows.row === this.countedRow) return NaN;
    const field = { name, offset, length: 0, type: "", hint, problem: `${name} ${cause}` };
    const origin = this.originOf?.(rows as never) ?? NO_RECORD;
    const value = { ...origin, field, offset, bytes: new Uint8Array(0) };
    if (thread.settings.onInvalid === "fail") throw new InvalidValueError(value);
    this.countedRow = rows.row;
    thread.metrics.invalidValues++;
    thread.metrics.invalidResults = (thread.metrics.invalidResults ?? 0) + 1;
    addSample(thread.metrics, value);
    return NaN;
  }
}

/** The record that is the current row of a scan's batch. */
export function recordOrigin(
  scan: number,
  { file, firstRecord, row, recordsBefore }: Batch,
): Origin {
  return { scan, file, record: firstRecord + row + (recordsBefore?.() ?? 0) };
}

/** The site of an expression in a test that `tryTest` runs, or in the length of a stream's record. */
export function trialSite(rows: Batch): Site {
  const field = { name: "", offset: 0, length: 0, type: "" };
  return { fail: (cause) => rows.invalid({ ...field, problem: `an expression ${cause}` }, 0) };
}
