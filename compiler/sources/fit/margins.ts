// Proposes header and trailer bytes.

import type { Recfm } from "../../../runtime/core/reader.ts";
import { likelyLength, LONGEST_FIXED } from "../../../runtime/input/detect/length.ts";
import { viewOf } from "../../../runtime/input/files/buffers.ts";
import { HEADER, isRdw } from "../../../runtime/input/variable/record-chain.ts";
import { CONVINCING, follow, stepOf, type Step } from "./chains.ts";
import { cut } from "./cut.ts";
import { headSample, type Ends } from "./ends.ts";
import type { Reading } from "./reading.ts";
import { SampledRecord } from "./record.ts";
import { isChoice, shapeOf, type Shape } from "./shape.ts";
import { surpriseOf } from "./surprise.ts";
import { MOST_MARGIN_BYTES, startsWithLabel } from "./edges.ts";
import { kindsIn } from "./values.ts";

const FEWEST_RECORDS = 3;
/** Each place at which the records may start is ranked by a few records, and their first fields. */
const RANKED = { places: 512, records: 8, items: 24, finalists: 8 };
/** These add to the surprise of the ranked records. */
const BITS = { twoMargins: 16, strayByte: 16 };

/** Fixed records, starting at the place where they are least surprising. */
export function* fixedMargins(file: Ends, reading: Reading): Iterable<Reading> {
  const { lrecl, layout, odo, page } = reading;
  const { head, size } = file;
  const available = Math.floor(head.length / lrecl) - 1;
  if (available < FEWEST_RECORDS - 1) return;
  const shape = shapeOf(layout, odo);
  const ranked = shape.slice(0, RANKED.items);
  const reach = ranked.length < shape.length ? 0 : lrecl;
  const count = Math.min(RANKED.records, available);
  const middle = Math.min(Math.ceil(MOST_MARGIN_BYTES / lrecl), (available - count) >> 1);
  const recordsFrom = (start: number) =>
    Array.from({ length: count }, (_, n) => start + (middle + n) * lrecl).map(
      (at) => new SampledRecord(head.subarray(at, at + lrecl), page),
    );
  const fitsAt = (start: number) =>
    recordsFrom(start).filter((record) => hasNumbers(record, ranked)).length > count / 2;

  const starts = startsOf(lrecl, (size ?? 0) % lrecl);
  const proved = starts.filter(fitsAt);
  // Text, or digits alone, would fit records of any length.
  const period = likelyLength(headSample(file));
  const isSensitive = proved.length > 0 && proved.length < starts.length;
  if (period !== lrecl && (!isSensitive || isRivalLength(period, lrecl, size))) return;

  const scored = (proved.length > 0 ? proved : starts).map((headerBytes) => {
    const trailerBytes = size === undefined ? 0 : (size - headerBytes) % lrecl;
    const bits = recordsFrom(headerBytes).reduce(
      (sum, record) => sum + (surpriseOf(record, ranked, 0, reach) * RANKED.records) / count,
      headerBytes && trailerBytes ? BITS.twoMargins : 0,
    );
    return { other: withMargins(reading, headerBytes, trailerBytes), bits };
  });
  const [best] = leastOf(scored, RANKED.finalists)
    .map(({ other, bits }) => ({ other, bits: bits + BITS.strayByte * strayBytes(file, other) }))
    .sort((a, b) => a.bits - b.bits);
  const isOutOfStep = proved.length === 0 && endsInStep(file, best.other, ranked, reach);
  if (!isOutOfStep && !leavesOutRecord(file, best.other, shape)) yield best.other;
}

/** Records that give their own lengths, from the first place at which a chain of them starts. */
export function* chainMargins(file: Ends, reading: Reading, recfm: Recfm): Iterable<Reading> {
  const framed = { ...reading, recfm, lrecl: reading.layout.length };
  const step = stepOf(framed);
  const headerBytes = step && chainStart(file, framed, step);
  if (!step || headerBytes === undefined) return;
  const { leftOver, records } = cut(file, withMargins(framed, headerBytes, 0), RANKED.places);
  if (leftOver > MOST_MARGIN_BYTES || records.length < FEWEST_RECORDS) return;
  const rest = file.tail?.subarray(file.tail.length - leftOver) ?? new Uint8Array(0);
  const mayBeRecord = recfm !== "STREAM" || fits(rest, framed);
  if (mayBeRecord && isDamage(rest, step, longestOf(records, framed))) return;
  yield withMargins(framed, headerBytes, leftOver);
}

function chainStart({ head, size }: Ends, reading: Reading, step: Step): number | undefined {
  const { recfm } = reading;
  // Some headers have two bytes that readers ignore, and that are zero unless they are chance.
  const spare = { "V-LE": [0, 1], "V-EXCLUSIVE": [2, 3] }[recfm as string] ?? [];
  const isRecord = (start: number, end: number) =>
    recfm === "STREAM"
      ? fits(head.subarray(start, end), reading)
      : end - start > HEADER && spare.every((at) => head[start + at] === 0);
  for (let start = 0; start <= Math.min(MOST_MARGIN_BYTES, head.length / 2); start++) {
    const bounds = follow(step, head, start, CONVINCING);
    const end = bounds[bounds.length - 1];
    const isLong = bounds.length > CONVINCING || end === size || end - start > head.length / 2;
    if (!isLong || !bounds.slice(1).every((next, at) => isRecord(bounds[at], next))) continue;
    // A record before it means that the next one is damaged.
    const first = step(head, 0);
    const hasRdw = start >= HEADER && isRdw(viewOf(head).getInt32(0));
    return recfm !== "STREAM" && (hasRdw || (first <= start && isRecord(0, first)))
      ? undefined
      : start;
  }
  return undefined;
}

function fits(bytes: Uint8Array, { layout, odo, page }: Reading): boolean {
  return new SampledRecord(bytes, page).fit(shapeOf(layout, odo)).misfits.length === 0;
}

/** Whether some bytes start with a record that was cut short, or end with one that follows damage. */
function isDamage(bytes: Uint8Array, step: Step, longest: number): boolean {
  if (bytes.length < HEADER && bytes[0] === 0) return true;
  const isLast = (at: number) => step(bytes, at) > HEADER && at + step(bytes, at) === bytes.length;
  return (
    (step(bytes, 0) > bytes.length && step(bytes, 0) <= longest) ||
    bytes.some((_, at) => isLast(at))
  );
}

/** How long a record or a block like these could be. */
function longestOf(records: readonly SampledRecord[], { recfm, lrecl }: Reading): number {
  if (recfm === "BDW") return LONGEST_FIXED;
  return 2 * records.reduce((most, { bytes }) => Math.max(most, bytes.length), lrecl) + HEADER;
}

function withMargins(reading: Reading, headerBytes: number, trailerBytes: number): Reading {
  return { ...reading, margins: { ...reading.margins, headerBytes, trailerBytes } };
}

/** The likely lengths of a header: short ones, and those that leave a short trailer or none. */
function startsOf(lrecl: number, leftOver: number): number[] {
  const short = Array.from({ length: Math.min(lrecl, RANKED.places) }, (_, n) => n);
  return [...new Set([...short, ...short.map((trailer) => (leftOver - trailer + lrecl) % lrecl)])];
}

function hasNumbers(record: SampledRecord, shape: Shape): boolean {
  const isBad = (item: Shape[number]) => !isChoice(item) && record.verdictOn(item) === "bad number";
  if (shape.some(isBad)) return false;
  const { numbers, misfits } = record.fit(shape);
  return numbers > 0 && misfits.every(({ field }) => field.storage.kind === "char");
}

/** Whether the bytes repeat at a length that explains the file's size better. */
function isRivalLength(period: number | undefined, lrecl: number, size = NaN): boolean {
  return period !== undefined && size % period === 0 && lrecl % period > 0 && period % lrecl > 0;
}

function leastOf<T extends { readonly bits: number }>(all: readonly T[], count: number): T[] {
  return all.toSorted((a, b) => a.bits - b.bits).slice(0, count);
}

/** Whether the last records make more sense without a trailer, as after bytes lost in the middle. */
function endsInStep(
  { tail }: Ends,
  { margins, lrecl, page }: Reading,
  shape: Shape,
  reach: number,
): boolean {
  const { trailerBytes = 0 } = margins;
  const count = Math.min(RANKED.records, Math.floor((tail?.length ?? 0) / lrecl / 3));
  const bitsBefore = (end: number) =>
    Array.from(
      { length: count },
      (_, n) => tail?.subarray(end - (n + 1) * lrecl, end - n * lrecl) ?? new Uint8Array(0),
    ).reduce((sum, bytes) => sum + surpriseOf(new SampledRecord(bytes, page), shape, 0, reach), 0);
  const end = tail?.length ?? 0;
  return trailerBytes > 0 && bitsBefore(end) < bitsBefore(end - trailerBytes);
}

/** Counts the bytes of the first and the last record whose kind no other has at that offset. */
function strayBytes(file: Ends, reading: Reading): number {
  const kinds = kindsIn(reading.page);
  const records = cut(file, reading, 4 * RANKED.records).records.map(({ bytes }) => bytes);
  const others = records.slice(1, -1);
  const isStray = (byte: number, at: number) =>
    others.every((other) => kinds[other[at]] !== kinds[byte]);
  const edges = [...records.slice(0, 1), ...records.slice(-1)];
  return edges.reduce((sum, bytes) => sum + Math.min(bytes.filter(isStray).length, 4), 0);
}

/**
 * Whether the trailer starts like a record, so that the file was cut short. If the header completes
 * that record, the file has only records, and it is the layout whose fields are misplaced.
 */
function leavesOutRecord({ head, tail }: Ends, { margins, lrecl, page }: Reading, shape: Shape) {
  const { headerBytes = 0, trailerBytes = 0 } = margins;
  if (!tail || trailerBytes === 0) return false;
  const rest = head.subarray(0, headerBytes + trailerBytes === lrecl ? headerBytes : 0);
  const record = new SampledRecord(Buffer.concat([tail.subarray(-trailerBytes), rest]), page);
  return hasNumbers(record, shape) && !startsWithLabel(record);
}
