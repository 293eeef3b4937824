// What --on-invalid does.

import type { Batch, FieldInfo } from "../core/batch.ts";
import { JobError } from "../core/errors.ts";
import { addSample, type InvalidValue, type Origin } from "../core/metrics.ts";
import type { ScanInput } from "../core/reader.ts";
import type { ThreadContext } from "../core/thread.ts";
import { hexLiteral } from "../core/wording.ts";
import { describeFile } from "../input/files/errors.ts";

export class InvalidValueError extends Error {
  readonly value: InvalidValue;

  constructor(value: InvalidValue) {
    super();
    this.value = value;
  }
}

/** This is thrown through generated code under `--on-invalid skip`. */
export const SKIP_RECORD = /* @__PURE__ */ new Error("skip");

/** Tells which record a position is in, and where in the batch that record starts. */
type Locate = (at: number, field: FieldInfo) => Origin & { start: number; row: number };

/** Describes a field's invalid bytes. `start` is where their record starts in the batch. */
export function invalidValue(
  rows: Batch,
  field: FieldInfo,
  at: number,
  place: ReturnType<Locate>,
): InvalidValue {
  IF_RULES: if (field.ancestor) return { ...place, field, ...field.ancestor };
  const offset = field.slides ? at - place.start : field.offset;
  return { ...place, field, offset, bytes: rows.bytes.slice(at, at + field.length) };
}

/** Makes the `rows.invalid` that does what `--on-invalid` says. */
export function invalidHandler(
  rows: Batch,
  thread: ThreadContext,
  locate: Locate,
): Batch["invalid"] {
  // A row may decode a field twice, but it counts once. This has the last row for each offset.
  const countedIn: number[] = [];
  return (field, at) => {
    const { onInvalid } = thread.settings;
    const place = locate(at, field);
    const value = invalidValue(rows, field, at, place);
    if (onInvalid === "fail") throw new InvalidValueError(value);
    if (countedIn[value.offset] !== place.row) thread.metrics.invalidValues++;
    countedIn[value.offset] = place.row;
    addSample(thread.metrics, value);
    if (onInvalid === "skip") throw SKIP_RECORD;
    return NaN;
  };
}

/** Runs a test on the current row. If it meets an invalid value, it gives undefined and no error. */
export function tryTest<Rows extends Batch>(
  test: (rows: Rows, thread: ThreadContext) => boolean,
  rows: Rows,
  thread: ThreadContext,
): boolean | undefined {
  const { invalid } = rows;
  let isValid = true;
  rows.invalid = () => ((isValid = false), NaN);
  const outcome = test(rows, thread);
  rows.invalid = invalid;
  return isValid ? outcome : undefined;
}

export function describeRecord(
  { scan, file, record }: Origin,
  inputs: readonly ScanInput[],
): string {
  return `${describeFile(inputs[scan].files[file])}, record ${record}`;
}

export function describeInvalid(value: InvalidValue, inputs: readonly ScanInput[]): string {
  const { field, offset, bytes } = value;

  const problem = `${field.name} at offset ${offset} is ${hexLiteral(bytes)}, which is no ${field.type}`;
  IF_COMPUTED: if (value.scan < 0) return field.problem ?? problem;
  return `${describeRecord(value, inputs)}: ${field.problem ?? problem}`;
}

/** Gives an invalid value its file's name and advice. Any other error stays as it is. */
export function withPlace(error: unknown, inputs: readonly ScanInput[]): unknown {
  if (!(error instanceof InvalidValueError)) return error;
  const { scan, file, field, bytes, record } = error.value;
  const hints = [
    field.hint ?? [],
    "to go on past such values, run the job with --on-invalid null or --on-invalid skip",
  ].flat();
  IF_NESTED: if (field.alwaysStops) hints.pop();
  NOT_TINY: if (!field.problem && scan >= 0) {
    const { reader, files } = inputs[scan];
    hints.splice(
      -1,
      0,
      ...(reader.spec.advisor?.onValue(files[file], reader.spec, field, bytes, record) ?? []),
    );
  }
  return new JobError(describeInvalid(error.value, inputs), hints);
}
