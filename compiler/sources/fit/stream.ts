// Detects DEPENDING ON records that have no headers.

import type { Sample } from "../../../runtime/core/reader.ts";
import { CONVINCING, stepOf } from "./chains.ts";
import { isSound } from "./diagnose.ts";
import type { Reading } from "./reading.ts";
import type { SampledRecord } from "./record.ts";
import { tryOn } from "./trial.ts";

/**
 * Whether records lead one to the next through the sample, and exactly to the end if it has that.
 * Where fixed records fit as well, they stay, unless their unused space holds data.
 */
export function isStream({ bytes, size }: Sample, fixed: Reading): boolean {
  const reading = { ...fixed, recfm: "STREAM" } as const;
  const step = stepOf(reading);
  if (!step) return false;
  const isWhole = size === bytes.length;
  // The sample is already within any header and trailer bytes.
  const margins = { skip: fixed.margins.skip, skipLast: fixed.margins.skipLast };
  const file = { head: bytes, tail: isWhole ? bytes : undefined, size };
  const stream = tryOn(file, { ...reading, margins });
  const areFull = stream.body.every((record) => record.bytes.length === fixed.lrecl);
  const fits =
    stream.leftOver === 0 && (isSound(stream) || (stream.isProved && !stream.badNumbers));
  if (areFull || !fits || (!isWhole && stream.body.length < CONVINCING)) return false;
  if ((size ?? 0) % fixed.lrecl !== 0) return true;

  const { badNumbers, badText, body } = tryOn(file, { ...fixed, margins });
  const slackOf = ({ bytes: record }: SampledRecord) => record.subarray(step(record, 0));
  const hasData = (record: SampledRecord) => new Set(slackOf(record)).size > 2;
  const isBroken = body.some((record) => Number.isNaN(step(record.bytes, 0)));
  const isWorse = isBroken || badNumbers > stream.badNumbers || badText > stream.badText;
  const lengths = new Set(stream.body.map((record) => record.bytes.length));
  return lengths.size > 1 ? isWorse || body.some(hasData) : isWorse;
}
