import type { Batch, FieldInfo } from "../batch.ts";
import { describeFile } from "../input/faults.ts";
import type { InputFile, Source } from "../input/source.ts";
import { JobError } from "../job-error.ts";
import { hexLiteral } from "../wording.ts";
import { addSample } from "./tally.ts";
import type { Thread } from "./thread.ts";

/** Which record something is in. */
export interface Origin {
  /** 0 for the FROM source, 1 for the joined one. */
  readonly side: number;
  readonly file: number;
  readonly record: number;
}

/** Bytes that are no value. Plain data, since only the coordinator knows the files' names. */
export interface InvalidValue extends Origin {
  readonly field: FieldInfo;
  readonly offset: number;
  readonly bytes: Uint8Array;
}

/** A statement's source, with the files that were found for it. */
export interface Input {
  readonly source: Source;
  readonly files: readonly InputFile[];
}

export class InvalidValueError extends Error {
  readonly value: InvalidValue;

  constructor(value: InvalidValue) {
    super("invalid value");
    this.value = value;
  }
}

/** Thrown through generated code under `--on-invalid skip`. */
export const SKIP_RECORD = /* @__PURE__ */ new Error("skip this record");

/** Tells which record is in hand, and where it starts. */
type Locate = (at: number) => Origin & { start: number; row: number };

/** Makes a `rows.invalid` that describes each value to `report`, and gives NULL for it. */
export function reportingHandler(
  rows: Batch,
  locate: Locate,
  report: (value: InvalidValue, row: number) => void,
): Batch["invalid"] {
  return (field, at) => {
    const { start, row, ...origin } = locate(at);
    const offset = field.slides ? at - start : field.offset;
    report({ ...origin, field, offset, bytes: rows.bytes.slice(at, at + field.length) }, row);
    return NaN;
  };
}

/** Makes the `rows.invalid` that does what `--on-invalid` says. */
export function invalidHandler(rows: Batch, thread: Thread, locate: Locate): Batch["invalid"] {
  // A row may decode a field twice, as for WHERE and then for output.
  const counted = new Set<number>();
  let countedRow = -1;
  return reportingHandler(rows, locate, (value, row) => {
    if (thread.settings.onInvalid === "fail") throw new InvalidValueError(value);
    if (row !== countedRow) counted.clear();
    countedRow = row;
    if (!counted.has(value.offset)) thread.tally.invalidValues++;
    counted.add(value.offset);
    addSample(thread.tally, value);
    if (thread.settings.onInvalid === "skip") throw SKIP_RECORD;
  });
}

/** What a test says of the record in hand; or undefined, and no fault, if it meets an invalid value. */
export function tryTest(
  test: (records: Batch, thread: Thread) => boolean,
  records: Batch,
  thread: Thread,
): boolean | undefined {
  const { invalid } = records;
  let isValid = true;
  records.invalid = () => ((isValid = false), NaN);
  const outcome = test(records, thread);
  records.invalid = invalid;
  return isValid ? outcome : undefined;
}

export function describeRecord({ side, file, record }: Origin, inputs: readonly Input[]): string {
  return `${describeFile(inputs[side].files[file])}, record ${record}`;
}

export function describeInvalid(value: InvalidValue, inputs: readonly Input[]): string {
  const { field, offset, bytes } = value;
  const problem =
    field.problem ??
    `${field.name} at offset ${offset} is ${hexLiteral(bytes)}, which is no ${field.type}`;
  return `${describeRecord(value, inputs)}: ${problem}`;
}

export function invalidValueError(value: InvalidValue, inputs: readonly Input[]): JobError {
  const { source, files } = inputs[value.side];
  return new JobError(describeInvalid(value, inputs), [
    ...(value.field.hint ? [value.field.hint] : []),
    ...(value.field.problem ? [] : source.advise(files[value.file], value.field, value.bytes)),
    "to go on past such values, run the job with --on-invalid null or --on-invalid skip",
  ]);
}

/** An error as plain data, which can cross to another thread. */
export type Failure =
  | { readonly invalid: InvalidValue }
  | { readonly message: string; readonly hints: readonly string[] };

export function toFailure(error: unknown): Failure {
  if (error instanceof InvalidValueError) return { invalid: error.value };
  if (error instanceof JobError) return { message: error.message, hints: error.hints };
  return { message: `a worker failed: ${String(error)}`, hints: [] };
}

export function fromFailure(failure: Failure): Error {
  return "invalid" in failure
    ? new InvalidValueError(failure.invalid)
    : new JobError(failure.message, failure.hints);
}
