// Detects the length of fixed records.

import type { Sample } from "../../core/reader.ts";

const COMPARED_BYTES = 4096;
/** Every length up to this is tried; longer ones only if they divide the file's size. */
const TRIED_LENGTHS = 2048;
/** A smaller sample repeats by chance too often to be evidence against a layout. */
const FEWEST_BYTES = 1024;
const FEWEST_RECORDS = 16;
export const LONGEST_FIXED = 32760;
const NEIGHBOURS = [-3, -2, -1, 1, 2, 3];

/** The length at which a sample's bytes repeat their pattern, as fixed records do. */
export function likelyLength({ bytes, size }: Sample): number | undefined {
  let best = { length: 0, score: Infinity };
  for (let length = 2; length <= Math.min(bytes.length / 2, LONGEST_FIXED); length++) {
    if (length > TRIED_LENGTHS && (size ?? 1) % length !== 0) continue;
    const score = unlikeness(bytes, length);
    if (score < best.score) best = { length, score };
  }
  // Any multiple of the record length repeats too, and better where the values go in cycles.
  for (let length = 2; length <= best.length; length++) {
    if (best.length % length !== 0) continue;
    const gain = repetitionAt(bytes, length);
    if (gain > 0 && 2 * gain > unlikeness(bytes, length) - best.score) return length;
  }
  return undefined;
}

/**
 * Gives another record length if it too divides the file's size, and the bytes repeat at that
 * length but not at `lrecl`.
 */
export function rivalLength(sample: Sample, lrecl: number): number | undefined {
  const { bytes, size = NaN } = sample;
  const isJudgeable = size % lrecl === 0 && bytes.length >= Math.max(FEWEST_BYTES, 4 * lrecl);
  const length = isJudgeable && repetitionAt(bytes, lrecl) === 0 && likelyLength(sample);
  if (!length || size % length !== 0) return undefined;
  if (bytes.length < Math.min(COMPARED_BYTES, FEWEST_RECORDS * length)) return undefined;
  // A divisor of `lrecl` may be a table within the record, and a multiple may be a cycle of values.
  // So a multiple counts only if each of its records ends in padding.
  if (length % lrecl === 0) return endsInPadding(bytes, length, lrecl) ? length : undefined;
  return lrecl % length === 0 ? undefined : length;
}

/** Whether the last `count` bytes of every record are blanks or zeros. */
function endsInPadding(bytes: Uint8Array, length: number, count: number): boolean {
  return bytes.every((byte, at) => at % length < length - count || [0, 0x20, 0x40].includes(byte));
}

/** How much more alike bytes are at this distance than at nearby ones, or 0 if it may be chance. */
function repetitionAt(bytes: Uint8Array, length: number): number {
  const score = unlikeness(bytes, length);
  const beside = NEIGHBOURS.map((by) => unlikeness(bytes, Math.max(1, length + by)));
  const usual = beside.reduce((sum, one) => sum + one) / beside.length;
  const chance = 3 / Math.sqrt(Math.min(COMPARED_BYTES, bytes.length - length));
  const gain = usual - score;
  return score < Math.min(...beside) && gain > Math.min(chance, usual / 4) ? gain : 0;
}

/**
 * How much bytes differ at a distance, from 0 to 1. The high half of a byte counts most, since it
 * tells digits, letters and blanks apart.
 */
function unlikeness(bytes: Uint8Array, distance: number): number {
  const count = Math.min(COMPARED_BYTES, bytes.length - distance);
  let sum = 0;
  for (let at = 0; at < count; at++) {
    const difference = bytes[at] ^ bytes[at + distance];
    sum += difference > 15 ? 4 : difference > 0 ? 1 : 0;
  }
  return count > 0 ? sum / (4 * count) : 1;
}
