// Finds a record boundary in mid-file.

import { HEADER, IS_CONTINUED, isRdw } from "./record-chain.ts";

/** The greatest length in an RDW, so a range this long holds at least one true RDW. */
const LONGEST_SEGMENT = 0xffff;

/** How many bytes to search for a record boundary. The first size is nearly always enough. */
export const SEARCH_WINDOWS = [3 << 16, 1 << 19];

/** This is reused, since fresh pages cost more than the search. A Buffer has the fast `indexOf`. */
let chainEnds: Buffer | undefined;

/**
 * Finds the start of a record in bytes from the middle of a file with RDWs, or gives -1.
 *
 * Everything that looks like an RDW in the first 64 KB starts a chain, and one of those chains is
 * the true one. False chains soon break or join another, so the last one left is true. The result
 * can be wrong only if the file is damaged earlier on, and then reading stops at the damage.
 */
export function findRecordBoundary(view: DataView): number {
  const last = view.byteLength - HEADER;
  if (last < 2 * LONGEST_SEGMENT) return -1;
  const length = view.byteLength + LONGEST_SEGMENT;
  if (!chainEnds || chainEnds.length < length) chainEnds = Buffer.alloc(length);
  const reached = chainEnds.fill(0);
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

/** Marks the RDWs at which chains leave the first 64 KB, and tells how many there are. */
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
