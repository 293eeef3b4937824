import type { Sample } from "../sample.ts";

const COMPARED_BYTES = 4096;
/** Every length up to this is tried; longer ones only if they divide the file's size. */
const TRIED_LENGTHS = 2048;
/** Less than this repeats by chance too often to doubt a layout. */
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

/** A length that divides the size as `lrecl` does, and at which the bytes repeat where they do not at that. */
export function rivalLength(sample: Sample, lrecl: number): number | undefined {
  const { bytes, size = NaN } = sample;
  const isJudgeable = size % lrecl === 0 && bytes.length >= Math.max(FEWEST_BYTES, 4 * lrecl);
  const length = isJudgeable && repetitionAt(bytes, lrecl) === 0 && likelyLength(sample);
  if (!length || size % length !== 0) return undefined;
  if (bytes.length < Math.min(COMPARED_BYTES, FEWEST_RECORDS * length)) return undefined;
  // A table repeats within a record, and a cycle of values over several. Padding is neither.
  if (length % lrecl === 0) return endsInPadding(bytes, length, lrecl) ? length : undefined;
  return lrecl % length === 0 ? undefined : length;
}

/** Whether the last `count` bytes of every record are blanks or zeros. */
function endsInPadding(bytes: Uint8Array, length: number, count: number): boolean {
  return bytes.every((byte, at) => at % length < length - count || [0, 0x20, 0x40].includes(byte));
}

/** How much more alike the bytes are at a distance than beside it: 0, if that could be chance. */
function repetitionAt(bytes: Uint8Array, length: number): number {
  const score = unlikeness(bytes, length);
  const beside = NEIGHBOURS.map((by) => unlikeness(bytes, Math.max(1, length + by)));
  const usual = beside.reduce((sum, one) => sum + one) / beside.length;
  const chance = 3 / Math.sqrt(Math.min(COMPARED_BYTES, bytes.length - length));
  const gain = usual - score;
  return score < Math.min(...beside) && gain > Math.min(chance, usual / 4) ? gain : 0;
}

/** From 0 to 1. The high half of a byte, which tells digits from letters from blanks, counts most. */
function unlikeness(bytes: Uint8Array, distance: number): number {
  const count = Math.min(COMPARED_BYTES, bytes.length - distance);
  let sum = 0;
  for (let at = 0; at < count; at++) {
    const difference = bytes[at] ^ bytes[at + distance];
    sum += difference > 15 ? 4 : difference > 0 ? 1 : 0;
  }
  return count > 0 ? sum / (4 * count) : 1;
}
