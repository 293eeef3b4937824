// The ends of a morsel, in which its last ancestors are looked for.

import type { Morsel } from "../../core/reader.ts";
import type { RangeMorsel } from "../fixed/ranges.ts";
import { boundaryAfter, type Span } from "../variable/parallel-reader.ts";

const FIRST_TAIL = 1 << 13;
/** The search for a record's start needs this much room, of which it leaves a half or less. */
const FIRST_SEARCH = 5 << 15;
const GROWTH = 8;

/**
 * Gives ever longer ends of what a morsel has before `record`, and last all of that. A morsel that
 * is in memory already is given only whole.
 */
export function* tailsOf<Task extends Morsel>(morsel: Task, record: number): Generator<Task> {
  if ("unitLength" in morsel) return yield* rangeTails(morsel as Task & RangeMorsel, record);
  IF_VARIABLE: if ("opening" in morsel) yield* spanTails(morsel as Task & Span);
  yield morsel;
}

function* rangeTails<Task extends RangeMorsel>(range: Task, record: number): Generator<Task> {
  const { position, length, unitLength, firstRecord } = range;
  const count = Math.min(length / unitLength, record - firstRecord);
  for (let size = FIRST_TAIL, passed = count; passed > 0; size *= GROWTH) {
    passed = Math.max(0, count - Math.ceil(size / unitLength));
    yield {
      ...range,
      position: position + passed * unitLength,
      length: (count - passed) * unitLength,
      firstRecord: firstRecord + passed,
    };
  }
}

function* spanTails<Task extends Span>(span: Task): Generator<Task> {
  const { input: file, fd, to } = span;
  for (let size = FIRST_SEARCH; to - size > span.from; size *= GROWTH) {
    const from = boundaryAfter({ file, fd, size: to }, to - size);
    if (from !== undefined) yield { ...span, from };
  }
}
