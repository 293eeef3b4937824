// The reader of variable records that have no headers.

import { Batch } from "../../core/batch.ts";
import type { Reader, ReaderSpec } from "../../core/reader.ts";
import type { Run } from "../../core/run.ts";
import { counted, hexLiteral } from "../../core/wording.ts";
import { FramingError } from "../files/errors.ts";
import { checkPlain, withOpenFile } from "../files/open.ts";
import { variableBatches } from "./reader.ts";
import { RECORD_LIMIT } from "./record-chain.ts";
import { framedMorsels, type Framer, type SlabMorsel } from "./slab-morsels.ts";
import { SlabPool, type Slab } from "./slabs.ts";

/** The generated code that finds where a record ends. */
export interface StreamLength {
  /**
   * Gives the length of the batch's current record, NaN for NULL, or nothing for a record of no
   * type. The record seems to run to the end of the bytes that have been read.
   */
  lengthOf(records: Batch, run: Run): number | undefined;
  /** How far into a record it may read. */
  readonly reach: number;
}

/** How many bytes of a record of no type its error shows. */
const SHOWN_BYTES = 16;

const HINT =
  "each record starts where the one before it ends, so an earlier length may be wrong: mqflc inspect shows the records beside their bytes";

/** Reads `recfm STREAM`, in which only its own fields tell how long a record is. */
export function streamReader(spec: ReaderSpec, length: StreamLength): Reader<SlabMorsel> {
  const scratchLength = Math.max(spec.scratchLength ?? 0, length.reach);
  const pool = new SlabPool({ leastRecord: 1, scratchLength });
  return {
    spec,
    morsels: (file, run, options) =>
      withOpenFile(file, run, spec, (input) => {
        checkPlain(input, spec);
        return framedMorsels(input, options, pool, new StreamFramer(length, run));
      }),
    batches: (morsel) => variableBatches(morsel, spec),
  };
}

class StreamFramer implements Framer<object> {
  private readonly length: StreamLength;
  private readonly run: Run;

  constructor(length: StreamLength, run: Run) {
    this.length = length;
    this.run = run;
  }

  frame(slab: Slab, isLast: boolean): void {
    const { lengthOf, reach } = this.length;
    const { starts, lengths, ends } = slab.index;
    const records = recordsIn(slab);
    // A length is worked out only once all that it may read has come.
    const least = isLast ? 1 : Math.max(reach, 1);
    for (let left = slab.end - slab.start; left >= least; left = slab.end - slab.start) {
      const row = (records.row = slab.count);
      starts[row] = slab.start;
      lengths[row] = left;
      const length = lengthOf(records, this.run);
      if (length === undefined || !isLength(length) || (isLast && length > left))
        throw new FramingError(problemOf(length, slab.unframed, reach), slab.start);
      if (length > left) return;
      lengths[row] = length;
      ends[row] = slab.start += length;
      slab.count++;
    }
  }

  details(): object {
    return {};
  }

  hints(): string[] {
    return [HINT];
  }
}

/** A batch in which invalid bytes stop the job, since no later record could be found. */
function recordsIn(slab: Slab): Batch {
  const { starts, lengths } = slab.index;
  const records = Object.assign(new Batch(slab.bytes), { starts, lengths, scratch: slab.scratch });
  records.invalid = (field, at) => {
    const offset = field.slides
      ? at - (at < slab.scratch ? slab.start : slab.scratch)
      : field.offset;
    const bytes = hexLiteral(slab.bytes.subarray(at, at + field.length));
    const problem = `${field.name} at offset ${offset} is ${bytes}, which is no ${field.type}`;
    throw new FramingError(`its length is unknown: ${field.problem ?? problem}`, slab.start);
  };
  return records;
}

function isLength(length: number): boolean {
  return length > 0 && length <= RECORD_LIMIT && Number.isInteger(length);
}

/** `rest` is all that has been read from the record's start on. */
function problemOf(length: number | undefined, rest: Uint8Array, reach: number): string {
  const cutShort = `the file ends ${counted(rest.length, "byte")} into the record`;
  if (length === undefined) {
    const start = hexLiteral(rest.subarray(0, Math.min(reach, SHOWN_BYTES) || 1));
    return `the record is of no type, so its length is unknown: it starts ${start}`;
  }
  if (Number.isNaN(length))
    return rest.length < reach ? cutShort : "its length is NULL, as when a count is blank";
  if (length > RECORD_LIMIT) return `its length is ${length}, which is past the limit of 16 MiB`;
  if (!isLength(length)) return `its length is ${length}, which is no whole number above 0`;
  return `${cutShort}, whose length is ${length}`;
}
