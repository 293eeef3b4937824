import { HEADER, IS_CONTINUED, isRdw } from "./chain.ts";

/** The most that an RDW can say, so a stretch this long holds at least one true RDW. */
const LONGEST_SEGMENT = 0xffff;

/** How much of a file to look at for one cut: the first is nearly always enough. */
export const CUT_WINDOWS = [3 << 16, 1 << 19];

/** Kept, since fresh pages cost more than the search. A Buffer's `indexOf` is the quick one. */
let marks: Buffer | undefined;

/**
 * The start of a record, in bytes from the middle of a file with RDWs; or -1. It is no guess.
 * Whatever looks like an RDW in the first stretch starts a chain, and one of those is the true
 * one. False chains soon break or run into another, and once one is left, that is the true one.
 * Only in a file that is damaged earlier on can it be false, and then reading stops before it.
 */
export function sureCut(view: DataView): number {
  const last = view.byteLength - HEADER;
  if (last < 2 * LONGEST_SEGMENT) return -1;
  const length = view.byteLength + LONGEST_SEGMENT;
  if (!marks || marks.length < length) marks = Buffer.alloc(length);
  const reached = marks.fill(0);
  let chains = startChains(view, reached);
  let at = reached.indexOf(1, LONGEST_SEGMENT);
  while (chains > 1) {
    const ahead = reached.indexOf(1, at + 1);
    if (ahead > last) return -1;
    const next = follow(view, at, ahead);
    if (next < 0 || reached[next]) chains--;
    else reached[next] = 1;
    at = ahead;
  }
  while (at >= 0 && at <= last) {
    const isWhole = !(view.getInt32(at) & IS_CONTINUED);
    at = follow(view, at, at + 1);
    if (isWhole && at <= last) return at;
  }
  return -1;
}

/** Where a chain first reaches or passes `goal`; or -1 if it breaks before that. */
function follow(view: DataView, at: number, goal: number): number {
  while (at < goal) {
    const word = view.getInt32(at);
    if (!isRdw(word)) return -1;
    at += word >>> 16;
  }
  return at;
}

/** Marks the RDWs at which chains leave the first stretch, and tells how many there are. */
function startChains(view: DataView, reached: Uint8Array): number {
  let chains = 0;
  for (let at = 0; at < LONGEST_SEGMENT; at++) {
    // An RDW ends in X'00', so four places with no such byte are passed over at once.
    const ends = view.getInt32(at + 3, true);
    const zeros = (ends - 0x01010101) & ~ends & 0x80808080;
    at += zeros === 0 ? 3 : (31 - Math.clz32(zeros & -zeros)) >> 3;
    if (zeros === 0 || at >= LONGEST_SEGMENT) continue;
    const next = follow(view, at, at + 1);
    if (next < LONGEST_SEGMENT || !isRdw(view.getInt32(next))) continue;
    chains += 1 - reached[next];
    reached[next] = 1;
  }
  return chains;
}
