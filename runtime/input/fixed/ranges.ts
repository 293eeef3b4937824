// Reads ranges of a regular file.

import { SLACK } from "../../core/batch.ts";
import type { Lease, Morsel, MorselOptions, Split } from "../../core/reader.ts";
import { PAGE, withBuffer } from "../files/buffers.ts";
import { readError, shrankError } from "../files/errors.ts";
import type { OpenFile } from "../files/input.ts";
import { readAt } from "../files/sample.ts";
import type { RecordBlock } from "./batches.ts";

/**
 * A read of this size stays in the cache for the scan. Reads are also few enough that V8 spends no
 * time optimising the code around them.
 */
const READ_LENGTH = 1 << 21;
/** After a seek few records may be wanted, so morsels start at this size and double. */
const FIRST_AFTER_SEEK = 32_768;

/**
 * A range of a file that is made of equal units: records, or blocks, of which the last may be
 * short.
 */
export interface UnitRange {
  readonly position: number;
  readonly length: number;
  readonly unitLength: number;
  readonly unitRecords: number;
}

/** Units that a thread reads for itself. Descriptors belong to the process, not to a thread. */
export interface RangeMorsel extends Morsel, UnitRange, Split {
  readonly fd: number;
}

export function* rangeMorsels(
  input: OpenFile,
  units: UnitRange,
  { size, nextSize = () => size, split, seek }: MorselOptions,
): Generator<Lease<RangeMorsel>> {
  const { file, fd, run } = input;
  const { unitLength, unitRecords } = units;
  const morselOf = (unit: number, unitCount = 1): RangeMorsel => {
    const offset = unit * unitLength;
    const length = Math.min(unitCount * unitLength, units.length - offset);
    const range = {
      position: units.position + offset,
      length,
      firstRecord: unit * unitRecords + 1,
    };
    run.stats.bytesRead += length;
    return { input: file, fd, unitLength, unitRecords, ...range };
  };

  const { position, length } = split ?? units;
  if (position + length > units.position + units.length) throw shrankError(file, input.size);
  const end = Math.ceil((position + length - units.position) / unitLength);
  const skipped = Math.floor((file.dataset.skip ?? 0) / unitRecords);
  let unit = Math.max((position - units.position) / unitLength, skipped);
  let limit = Infinity;
  IF_SEEK: if (seek) [unit, limit] = [seek(unit, end, morselOf), FIRST_AFTER_SEEK];
  for (; unit < end; limit *= 2) {
    const wanted = Math.min(limit, nextSize((end - unit) * unitLength));
    const unitCount = Math.min(Math.floor(wanted / unitLength) || 1, end - unit);
    yield { task: morselOf(unit, unitCount), release: input.hold() };
    unit += unitCount;
  }
}

/** Reads a morsel one block at a time. Each block overwrites the one before. */
export function readRange(morsel: RangeMorsel, scratchLength = 0): Iterable<RecordBlock> {
  const { unitLength, unitRecords } = morsel;
  const step = (Math.floor(READ_LENGTH / unitLength) || 1) * unitLength;
  return withBuffer(PAGE + step + SLACK + scratchLength + SLACK, function* (buffer) {
    for (let done = 0; done < morsel.length; done += step) {
      const position = morsel.position + done;
      const wanted = Math.min(step, morsel.length - done);
      // The kernel copies fastest when bytes have the same offset in a page as they have in the
      // file.
      let bytes = buffer.subarray(position % PAGE);
      IF_MARGINS: bytes = buffer.subarray(
        (position + (morsel.input.dataset.headerBytes ?? 0)) % PAGE,
      );
      const count = readMorsel(morsel, bytes.subarray(0, wanted), position);
      const length = count === wanted ? count : count - (count % unitLength);
      const firstRecord = morsel.firstRecord + (done / unitLength) * unitRecords;
      yield { bytes, length, scratch: wanted + SLACK, position, firstRecord };
      if (count < wanted) throw shrankError(morsel.input, position + count);
    }
  });
}

export function readMorsel(
  morsel: Pick<RangeMorsel, "fd" | "input">,
  bytes: Uint8Array,
  position: number,
): number {
  IF_MARGINS: position += morsel.input.dataset.headerBytes ?? 0;
  try {
    return readAt(morsel.fd, bytes, position);
  } catch (cause) {
    throw readError(morsel.input, cause);
  }
}
