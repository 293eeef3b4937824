// Seeks to FROMKEY.

import type { Batch } from "../../core/batch.ts";
import type { Run } from "../../core/run.ts";
import type { Morsel, MorselOptions, Reader } from "../../core/reader.ts";

/**
 * Starts each keyed file near its first record that is not below FROMKEY, by binary search.
 * `isBelow` is given one record at a time. Files that cannot seek are read from their start.
 */
export function seeking<P extends Morsel>(
  reader: Reader<P>,
  isBelow: (records: Batch, run: Run) => boolean,
): Reader<P> {
  function startsBelow(morsel: Morsel, run: Run): boolean {
    for (const batch of reader.batches(morsel as P)) {
      batch.count = 1;
      return isBelow(batch, run);
    }
    return false;
  }

  return {
    ...reader,
    morsels(file, run, options) {
      const seek: MorselOptions["seek"] = (low, high, morselOf) => {
        while (high - low > 1) {
          const middle = Math.floor((low + high) / 2);
          if (startsBelow(morselOf(middle), run)) low = middle;
          else high = middle;
        }
        return low;
      };
      return reader.morsels(file, run, file.dataset.keyed ? { ...options, seek } : options);
    },
  };
}
