import type { Sample } from "../sample.ts";

const COMPARED_BYTES = 4096;
/** Every length up to this is tried; longer ones only if they divide the file's size. */
const TRIED_LENGTHS = 2048;
const LONGEST_FIXED = 32760;
const NEIGHBOURS = [-3, -2, -1, 1, 2, 3];

/** The length at which a sample's bytes repeat their pattern, as fixed records do. */
export function likelyLength({ bytes, size }: Sample): number | undefined {
  const unlike = (length: number) => unlikeness(bytes, length);
  let best = { length: 0, score: Infinity };
  for (let length = 2; length <= Math.min(bytes.length / 2, LONGEST_FIXED); length++) {
    if (length > TRIED_LENGTHS && (size ?? 1) % length !== 0) continue;
    const score = unlike(length);
    if (score < best.score) best = { length, score };
  }
  // Any multiple of the record length repeats too, and better where the values go in cycles.
  for (let length = 2; length <= best.length; length++) {
    if (best.length % length !== 0) continue;
    const score = unlike(length);
    const beside = NEIGHBOURS.map((by) => unlike(Math.max(1, length + by)));
    const usual = beside.reduce((sum, one) => sum + one) / beside.length;
    const standsOut = score < Math.min(...beside) && score < 0.75 * usual;
    if (standsOut && usual - score > (usual - best.score) / 3) return length;
  }
  return undefined;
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
