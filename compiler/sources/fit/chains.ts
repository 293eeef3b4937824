// Follows records that give their own lengths, from any place in a file.

import { EXTENDED_BLOCK, HEADER, isRdw } from "../../../runtime/input/variable/record-chain.ts";
import { elementOf } from "../../layouts/elements.ts";
import type { Gap } from "../../layouts/element-types.ts";
import type { Position } from "../../layouts/layout.ts";
import { endsOf } from "../../layouts/record-ends.ts";
import type { Reading } from "./reading.ts";
import { SampledRecord } from "./record.ts";
import { isQuickToPlace } from "./shape.ts";

/** The length of the record or block at `at`, with its header, or NaN if none can start there. */
export type Step = (bytes: Uint8Array, at: number) => number;

/** A chain of this many records is not chance. */
export const CONVINCING = 8;
/** A layout with more counts than this is not tried as a stream. */
const MOST_COUNTS = 1000;

/** A stream has no step if a map's expressions give its lengths. */
export function stepOf(reading: Reading): Step | undefined {
  const { recfm } = reading;
  if (recfm === "FB" || recfm === "TEXT") return undefined;
  if (recfm === "STREAM") return streamStep(reading);
  return (bytes, at) => {
    if (at + HEADER > bytes.length) return NaN;
    const word = (bytes[at] << 24) | (bytes[at + 1] << 16) | (bytes[at + 2] << 8) | bytes[at + 3];
    if (recfm === "BDW" && word < 0) return word & ~EXTENDED_BLOCK || NaN;
    if (recfm === "V" || recfm === "BDW") return isRdw(word) ? word >>> 16 : NaN;
    if (recfm === "RECORD") return HEADER + (word >>> 0);
    return HEADER + (recfm === "V-LE" ? bytes[at + 2] + 256 * bytes[at + 3] : word >>> 16);
  };
}

/** The starts of the records from `from` on, and then the end of the last that is whole. */
export function follow(step: Step, bytes: Uint8Array, from: number, most = Infinity): number[] {
  const bounds = [from];
  for (let at = from; bounds.length <= most && (at += step(bytes, at)) <= bytes.length;) {
    bounds.push(at);
  }
  return bounds;
}

/**
 * Finds the last chain in the last bytes of a file, which start anywhere within a record. Its first
 * links may be chance, so half of it is left out. No record is empty, or longer than `longest`.
 */
export function lastChain(step: Step, tail: Uint8Array, longest: number): number[] | undefined {
  const strict: Step = (bytes, at) => {
    const length = step(bytes, at);
    return length !== HEADER && length <= longest ? length : NaN;
  };
  let found: number[] | undefined;
  for (let from = 0; from < tail.length; from++) {
    if (Number.isNaN(strict(tail, from))) continue;
    const bounds = follow(strict, tail, from);
    const end = bounds[bounds.length - 1];
    if (bounds.length <= (end === tail.length && !found ? 2 : CONVINCING)) continue;
    found = bounds;
    from = end;
  }
  return found && follow(step, tail, found[(found.length - 1) >> 1]);
}

/** The step of a stream whose records end at a place in the layout. */
export function stepTo(end: Position, { layout, page, odo }: Reading): Step {
  const field = { ...layout.fields[0], ...end, tables: [], varyingWithin: [] };
  let gaps: readonly Gap[] | undefined;
  return (bytes, at) => {
    gaps ??= elementOf(layout, field, [], odo).gapsBefore;
    return (
      end.offset - new SampledRecord(bytes.subarray(at, at + end.offset), page).unused(gaps) || NaN
    );
  };
}

function streamStep(reading: Reading): Step | undefined {
  const { layout, odo } = reading;
  const { types = [], sections = [], length } = layout.rules ?? {};
  const [end, ...others] = endsOf(layout);
  if (length || types.length + sections.length + others.length > 0) return undefined;
  const varies = end?.varyingBefore && odo === "slide";
  return varies && isQuickToPlace(end, MOST_COUNTS) ? stepTo(end, reading) : undefined;
}
