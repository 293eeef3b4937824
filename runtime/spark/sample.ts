// Samples sort keys.

import { KEY_AT, sizeOf, viewFrom } from "../memory/entry.ts";
import { fullKeyLengthOf, type SortSpec } from "../operators/sort/runs.ts";

export interface KeySample {
  /** The keys are in hex, which sorts as the bytes do. */
  readonly keys: readonly string[];
  /** The total size of all the entries, sampled or not. */
  readonly bytes: number;
}

/** Between `count` and twice as many keys, evenly spaced, or all if there are fewer. */
export async function sampleKeys(
  chunks: AsyncIterable<Uint8Array>,
  spec: SortSpec,
  count: number,
): Promise<KeySample> {
  let keys: string[] = [];
  let [bytes, step, toSkip] = [0, 1, 0];
  for await (const chunk of chunks) {
    const view = viewFrom(chunk);
    for (let at = 0; at < chunk.length; at += sizeOf(view, at)) {
      if (toSkip-- > 0) continue;
      const key = chunk.subarray(at + KEY_AT, at + KEY_AT + fullKeyLengthOf(spec));
      if (keys.push(Buffer.from(key).toString("hex")) > 2 * count) {
        keys = keys.filter((_, index) => index % 2 === 0);
        step *= 2;
      }
      toSkip = step - 1;
    }
    bytes += chunk.length;
  }
  return { keys, bytes };
}
