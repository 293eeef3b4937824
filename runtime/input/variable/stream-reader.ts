// The reader of variable records that have no headers.

import { Batch } from "../../core/batch.ts";
import type { Reader, ReaderSpec } from "../../core/reader.ts";
import type { Run } from "../../core/run.ts";
import { counted, hexLiteral } from "../../core/wording.ts";
import { PAGE } from "../files/buffers.ts";
import { FramingError } from "../files/errors.ts";
import { checkPlain, withOpenFile } from "../files/open.ts";
import { variableBatches } from "./reader.ts";
import { RECORD_LIMIT } from "./record-chain.ts";
import { framedMorsels, type Framer, type SlabMorsel } from "./slab-morsels.ts";
import { SlabPool, type Slab } from "./slabs.ts";

/** The generated code that finds where a record ends. */
export interface LengthFinder {
  /**
   * Gives the length of the batch's current record, NaN for NULL, or nothing for a record of no
   * type. The record seems to run to the end of the bytes that have been read.
   */
  lengthOf(records: Batch, run: Run): number | undefined;
  /** If `lengthOf` does not go by type, this tests a record once it is known where that ends. */
  hasType?(records: Batch, run: Run): boolean;
  /** How far into a record it may read. */
  readonly reach: number;
  /** Whether it finds sections, which may lie anywhere in the record. */
  readonly findsSections?: boolean;
}

/** How many bytes of a record of no type its error shows. */
const SHOWN_BYTES = 16;

const HINT =
  "each record starts where the one before it ends, so an earlier length may be wrong: mqflc inspect shows the records beside their bytes";

const TYPE_HINT =
  "give the map a TYPE line for such records, or a WHERE line that passes them over; or else an earlier length is wrong";

/** Reads `recfm STREAM`, in which only its own fields tell how long a record is. */
export function streamReader(spec: ReaderSpec, length: LengthFinder): Reader<SlabMorsel> {
  const scratchLength = Math.max(spec.scratchLength ?? 0, length.reach);
  const pool = new SlabPool({ leastRecord: 1, scratchLength });
  return {
    spec,
    morsels: (file, run, options) =>
      withOpenFile(file, run, spec, (input) => {
        checkPlain(input, spec);
        return framedMorsels(
          input,
          options,
          pool,
          new StreamFramer(length, run, options.split?.firstRecord ?? 1),
        );
      }),
    batches: (morsel) => variableBatches(morsel, spec),
  };
}

class StreamFramer implements Framer<object> {
  private readonly length: LengthFinder;
  private readonly run: Run;
  /** The number of the next record, which a TYPE line may test. */
  private number: number;

  constructor(length: LengthFinder, run: Run, firstRecord: number) {
    this.number = firstRecord;
    this.length = length;
    this.run = run;
  }

  frame(slab: Slab, isLast: boolean): void {
    const { reach, hasType } = this.length;
    const { lengths, ends } = slab.index;
    // The bytes that are left over are copied to the next slab, so many must be worth that.
    if (!isLast && reach > PAGE && slab.end - slab.start < 2 * reach) return;
    const records = recordsIn(slab);
    records.firstRecord = this.number;
    // A length is worked out only once all that it may read has come.
    const least = isLast ? 1 : Math.max(reach, 1);
    for (let left = slab.end - slab.start; left >= least; left = slab.end - slab.start) {
      const length = this.measure(records, slab, isLast);
      if (length > left) return;
      lengths[slab.count] = length;
      if (hasType?.(records, this.run) === false)
        throw new FramingError(
          ofNoType(slab.unframed.subarray(0, length), reach),
          slab.start,
          TYPE_HINT,
        );
      ends[slab.count++] = slab.start += length;
      this.number++;
    }
  }

  /** The next record's length, or Infinity if more must be read to tell. Throws a `FramingError`. */
  private measure(records: Batch, slab: Slab, isLast: boolean): number {
    const { lengthOf, reach, findsSections } = this.length;
    const left = slab.end - slab.start;
    const row = (records.row = slab.count);
    records.starts[row] = slab.start;
    records.lengths[row] = Math.min(left, RECORD_LIMIT);
    const mayGrow = findsSections && !isLast && left < RECORD_LIMIT;
    try {
      const length = lengthOf(records, this.run);
      if (length !== undefined && isLength(length) && !(isLast && length > left)) return length;
      if (mayGrow && Number.isNaN(length)) return Infinity;
      throw new FramingError(problemOf(length, slab.unframed, reach), slab.start);
    } catch (cause) {
      if (mayGrow && cause instanceof Misfit) return Infinity;
      throw cause;
    }
  }

  details(): object {
    return {};
  }

  hints(): string[] {
    return [HINT];
  }
}

/** A fault that is not in a field's own bytes, such as a section that passes those read so far. */
class Misfit extends FramingError {}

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
    if (field.problem) throw new Misfit(`its length is unknown: ${field.problem}`, slab.start);
    throw new FramingError(`its length is unknown: ${problem}`, slab.start);
  };
  return records;
}

function isLength(length: number): boolean {
  return length > 0 && length <= RECORD_LIMIT && Number.isInteger(length);
}

/** `rest` is all that has been read from the record's start on. */
function problemOf(length: number | undefined, rest: Uint8Array, reach: number): string {
  const cutShort = `the file ends ${counted(rest.length, "byte")} into the record`;
  if (length === undefined) return `its length is unknown: ${ofNoType(rest, reach)}`;
  if (Number.isNaN(length))
    return rest.length < reach ? cutShort : "its length is NULL, as when a count is blank";
  if (length > RECORD_LIMIT) return `its length is ${length}, which is past the limit of 16 MiB`;
  if (!isLength(length)) return `its length is ${length}, which is no whole number above 0`;
  return `${cutShort}, whose length is ${length}`;
}

function ofNoType(record: Uint8Array, reach: number): string {
  const start = hexLiteral(record.subarray(0, Math.min(reach, SHOWN_BYTES) || 1));
  return `the record, which starts ${start}, is of no type`;
}
