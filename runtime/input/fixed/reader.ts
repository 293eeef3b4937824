// The reader of fixed records.

import type { Lease, Reader, ReaderSpec } from "../../core/reader.ts";
import { checkPlain, withOpenFile } from "../files/open.ts";
import { fixedBatches } from "./batches.ts";
import { rangeMorsels, readRange, type RangeMorsel } from "./ranges.ts";
import { blockMorsels, requireWholeRecords, type BlockMorsel } from "./stream.ts";

/** Records of one length, back to back. Each thread reads its own ranges of a regular file. */
export function fixedReader(spec: ReaderSpec): Reader<RangeMorsel | BlockMorsel> {
  const { lrecl } = spec;
  return {
    spec,
    isReadByEachThread: true,
    morsels: (file, run, options) =>
      withOpenFile<Lease<RangeMorsel | BlockMorsel>>(file, run, spec, (input) => {
        checkPlain(input, spec);
        if ("chunks" in input) return blockMorsels(input.chunks, file, spec, input.sample);
        requireWholeRecords(file, input.size, spec, input.sample);
        const units = { position: 0, length: input.size, unitLength: lrecl, unitRecords: 1 };
        IF_MARGINS: units.length = Math.max(0, units.length - (file.dataset.skipLast ?? 0) * lrecl);
        return rangeMorsels(input, units, options);
      }),
    *batches(morsel) {
      const blocks = "fd" in morsel ? readRange(morsel, spec.scratchLength) : [morsel];
      for (const block of blocks) yield* fixedBatches(block, lrecl, morsel.input);
    },
  };
}
