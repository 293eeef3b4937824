// The list of entries to sort.

// The list to sort has two words for each entry: one for the sort's own use, and its position.
import { sizeOf } from "../../memory/entry.ts";
import type { RunWriter } from "./runs.ts";
import { isEarlier } from "../sequence.ts";

export function listEntries(view: DataView, pairs: Int32Array, count: number): void {
  for (let index = 0, at = 0; index < count; index++, at += sizeOf(view, at))
    pairs[2 * index + 1] = at;
}

export function sequencesAscend(
  view: DataView,
  pairs: Int32Array,
  count: number,
  offset: number,
): boolean {
  for (let pair = 3; pair < 2 * count; pair += 2) {
    if (!isEarlier(view, pairs[pair - 2] + offset, view, pairs[pair] + offset)) return false;
  }
  return true;
}

/**
 * Prefetches entries, so that their cache misses overlap. It overwrites the sort's cached words.
 */
export function fetchEntries(view: DataView, pairs: Int32Array, first: number, end: number): void {
  for (let index = first; index < end; index++) {
    const entry = pairs[2 * index + 1];
    pairs[2 * index] = view.getInt8(entry + sizeOf(view, entry) - 1);
  }
}

export function addEntries(
  view: DataView,
  pairs: Int32Array,
  first: number,
  end: number,
  writer: RunWriter,
): void {
  for (let index = first; index < end; index++) writer.add(view, pairs[2 * index + 1]);
}
