// Picks pairs from two sorted streams of entries.

import { sizeOf } from "../../memory/entry.ts";
import type { LocalState } from "../../memory/local-state.ts";
import { CHUNK_SIZE, type ChunkIterator, PairMerge, Side } from "./merge-pairs.ts";
import type { JoinSpec } from "./pairs.ts";
import type { Picker } from "./picker.ts";

/** Does what `mergePairs` does, and lets a picker choose among the pairs of each key. */
export async function* mergePicking(
  leftChunks: ChunkIterator,
  rightChunks: ChunkIterator,
  picker: Picker,
  spec: JoinSpec,
  state: LocalState,
): AsyncGenerator<Uint8Array> {
  const merge = new PairMerge(new Side(leftChunks), new Side(rightChunks), spec, state);
  const { left, right, matches, out } = merge;
  const { rightSize, keepsRight } = spec;
  /** For each right entry of the current key, whether a left one has taken it. */
  let taken = new Uint8Array(0);
  let count = 0;

  /** Goes through the right entries of the current key, for the current left one or at their end. */
  function* offer(isEnd: boolean): Generator<Uint8Array> {
    let index = 0;
    for (const chunk of matches.chunks()) {
      const view = new DataView(chunk.buffer);
      if (!isEnd) picker.lookAt(left.view.buffer, chunk.buffer);
      for (
        let at = chunk.byteOffset;
        at < chunk.byteOffset + chunk.length;
        at += rightSize, index++
      ) {
        if (!isEnd && picker.isDone) return;
        if (isEnd ? taken[index] : !picker.takes(left.at, at)) continue;
        taken[index] = 1;
        merge.writePair(isEnd ? undefined : left.view, left.at, view, at);
        if (out.end >= CHUNK_SIZE) yield out.take();
      }
    }
  }

  try {
    while (!left.hasEnded || !right.hasEnded || count > 0) {
      if (out.end >= CHUNK_SIZE) yield out.take();
      if (left.needsChunk) await left.nextChunk();
      else if (right.needsChunk) await right.nextChunk();
      else if (count > 0 && (left.hasEnded || merge.compare(matches.latest.view, 0) !== 0)) {
        if (keepsRight) for (const chunk of offer(true)) yield chunk;
        matches.clear();
        taken = taken.subarray(0, (count = 0));
      } else {
        const order = left.hasEnded ? 1 : right.hasEnded ? -1 : merge.compare(right.view, right.at);
        if (order === 0) {
          matches.add(right, rightSize);
          count++;
        } else if (order > 0 && keepsRight) merge.writePair(undefined, 0, right.view, right.at);
        if (order >= 0) {
          right.at += rightSize;
          continue;
        }
        if (keepsRight && taken.length < count) taken = new Uint8Array(count);
        picker.begin();
        if (count > 0) for (const chunk of offer(false)) yield chunk;
        if (picker.standsAlone) merge.writePair(left.view, left.at, undefined, 0);
        left.at += sizeOf(left.view, left.at);
      }
    }
    if (out.end > 0) yield out.take();
  } finally {
    await leftChunks.return?.();
    await rightChunks.return?.();
  }
}
