import type { Batch } from "../batch.ts";
import type { Run } from "../run.ts";
import type { Piece, PieceOptions, Source } from "./source.ts";

/**
 * Starts each keyed file near its first record that is not below FROMKEY, by binary search.
 * `isBelow` is given one record at a time. Files that cannot seek are read from their start.
 */
export function seeking<P extends Piece>(
  source: Source<P>,
  isBelow: (records: Batch, run: Run) => boolean,
): Source<P> {
  function startsBelow(piece: Piece, run: Run): boolean {
    for (const batch of source.batches(piece as P)) {
      batch.count = 1;
      return isBelow(batch, run);
    }
    return false;
  }

  return {
    ...source,
    pieces(file, run, options) {
      const seek: PieceOptions["seek"] = (low, high, pieceOf) => {
        while (high - low > 1) {
          const middle = Math.floor((low + high) / 2);
          if (startsBelow(pieceOf(middle), run)) low = middle;
          else high = middle;
        }
        return low;
      };
      return source.pieces(file, run, file.dataset.keyed ? { ...options, seek } : options);
    },
  };
}
