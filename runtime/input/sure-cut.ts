import { HEADER, IS_CONTINUED, isRdw } from "./chain.ts";

/** The most that an RDW can say, so a stretch this long holds at least one true RDW. */
const LONGEST_SEGMENT = 0xffff;

/** How much of a file to look at for one cut. */
export const CUT_WINDOW = 1 << 19;

/**
 * The start of a record, in bytes from the middle of a file with RDWs; or -1. It is no guess.
 * Whatever looks like an RDW in the first stretch starts a chain, and one of those is the true
 * one. False chains soon break or run into another, and once one is left, that is the true one.
 * Only in a file that is damaged earlier on can it be false, and then reading stops before it.
 */
export function sureCut(view: DataView): number {
  const reached = new Uint8Array(view.byteLength + LONGEST_SEGMENT);
  const last = view.byteLength - HEADER;
  if (last < LONGEST_SEGMENT) return -1;
  let chains = startChains(view, reached);
  for (let at = LONGEST_SEGMENT - 1; chains > 0;) {
    at = reached.indexOf(1, at + 1);
    if (at > last) break;
    const word = view.getInt32(at);
    const next = at + (word >>> 16);
    if (!isRdw(word) || reached[next]) chains--;
    else if (chains === 1 && !(word & IS_CONTINUED)) return next <= last ? next : -1;
    else reached[next] = 1;
  }
  return -1;
}

/** Marks where the chains leave the first stretch, and tells at how many places. */
function startChains(view: DataView, reached: Uint8Array): number {
  let chains = 0;
  for (let at = 0; at < LONGEST_SEGMENT; at++) {
    const word = view.getInt32(at);
    const next = at + (word >>> 16);
    if (!isRdw(word) || next < LONGEST_SEGMENT) continue;
    chains += 1 - reached[next];
    reached[next] = 1;
  }
  return chains;
}
