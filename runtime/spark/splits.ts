// Divides a file into splits.

import type { Run } from "../core/run.ts";
import type { SlabMorsel } from "../input/variable/slab-morsels.ts";
import { withOpenFile } from "../input/files/open.ts";
import type { RangeMorsel } from "../input/fixed/ranges.ts";
import type { InputFile, Split, Reader } from "../core/reader.ts";
import type { Splittable } from "../input/variable/framer.ts";

type Start = Omit<Split, "length">;

/**
 * Divides a file into splits of about `size` bytes, in order. Variable records and lines take one
 * pass over the file. A file that must be read whole, or that has no records, has no splits.
 */
export async function* splitsOf(
  reader: Reader,
  file: InputFile,
  run: Run,
  size: number,
): AsyncGenerator<Split> {
  if (file.size === undefined) return;
  let length = 0;
  for await (const input of withOpenFile(file, run, reader.spec, (opened) => [opened])) {
    if ("chunks" in input) return;
    length = input.size;
  }
  let from: Start = { position: 0, firstRecord: 1 };
  let isIndexed = false;
  for await (const lease of reader.morsels(file, run, { size })) {
    const morsel = lease.task as RangeMorsel | SlabMorsel<Partial<Splittable>>;
    const isRange = "fd" in morsel;
    let to: Start | undefined = isRange
      ? { position: morsel.position, firstRecord: morsel.firstRecord }
      : lastBoundary(morsel);
    IF_RULES: if (to && reader.lineageAt)
      to = { ...to, lineage: reader.lineageAt(morsel, to.firstRecord, run) };
    lease.release?.();
    isIndexed = !isRange;
    if (to && isRange) yield { ...to, length: morsel.length };
    else if (to && to.position - from.position >= size) {
      yield { ...from, length: to.position - from.position };
      from = to;
    }
  }
  if (isIndexed && length > from.position)
    yield { ...from, length: length - from.position, endsFile: true };
}

/** The last record boundary in a morsel that is not inside a block or a spanned record. */
function lastBoundary(morsel: SlabMorsel<Partial<Splittable>>): Start | undefined {
  const records = morsel.details.splittable ?? morsel.count;
  if (records === 0) return undefined;
  const position = morsel.position + morsel.index.ends[records - 1] - morsel.start;
  return { position, firstRecord: morsel.firstRecord + records };
}
