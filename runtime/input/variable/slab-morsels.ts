// Makes morsels from slabs.

import type { InputFile, Lease, Morsel, MorselOptions, Split } from "../../core/reader.ts";
import { framingErrorIn, recordError } from "../files/errors.ts";
import type { Input } from "../files/input.ts";
import type { RecordBlock } from "../fixed/batches.ts";
import { fillSlabs } from "./read-slabs.ts";
import type { RecordIndex, Slab, SlabPool } from "./slabs.ts";

/** Finds the records of one file, a slab at a time. */
export interface Framer<Details> {
  /**
   * Moves `slab.start` past the whole records there and counts them in `slab.count`, also when it
   * then throws a `FramingError`.
   */
  frame(slab: Slab, isLast: boolean): void;
  /** What the reader of the records just framed must know. */
  details(): Details;
  /** Gives advice on a framing error. */
  hints(): readonly string[] | undefined;
}

/** Records that have been read and framed, in shared memory. */
export interface SlabMorsel<Details = unknown> extends Morsel {
  readonly bytes: Uint8Array;
  /** The part of `bytes` that they take up, and where in the file that is. */
  readonly start: number;
  readonly end: number;
  readonly position: number;
  readonly scratch: number;
  readonly index: RecordIndex;
  readonly count: number;
  readonly firstRecord: number;
  readonly details: Details;
}

/** Makes morsels of a file's slabs. Only a record that lies across two slabs is copied. */
export class SlabSplitter<Details> {
  /** Counts the records before the point from which `firstRecord` is numbered. */
  recordsBefore = (): number => 0;
  private readonly file: InputFile;
  private readonly pool: SlabPool;
  private readonly framer: Framer<Details>;
  private position: number;
  private firstRecord: number;
  /** The bytes not yet framed: a copy, or else a slab that gave no morsel and so is still ours. */
  private rest: Uint8Array | Slab = new Uint8Array(0);

  constructor(
    file: InputFile,
    pool: SlabPool,
    framer: Framer<Details>,
    start: Omit<Split, "length">,
  ) {
    this.file = file;
    this.pool = pool;
    this.framer = framer;
    this.position = start.position;
    this.firstRecord = start.firstRecord;
  }

  *cut(next: Slab, isLast = false): Generator<Lease<SlabMorsel<Details>>> {
    const { file, pool, framer, rest, position, firstRecord } = this;
    const slab = rest instanceof Uint8Array ? pool.prepend(rest, next) : pool.merge(rest, next);
    const { start, bytes, scratch, index } = slab;
    slab.count = 0;
    const error = framingErrorIn(() => framer.frame(slab, isLast));
    const { start: end, count } = slab;
    const records = { bytes, start, end, position, scratch, index, count, firstRecord };
    this.position += end - start;
    this.firstRecord += count;
    const isWanted = count > 0 && this.firstRecord > 1 + (file.dataset.skip ?? 0);
    this.rest = isWanted ? slab.unframed.slice() : slab;
    if (isWanted) {
      const task = { input: file, ...records, details: framer.details() };
      yield { task, release: () => pool.give(slab) };
    }
    if (!error) return;
    const record = this.recordsBefore() + this.firstRecord;
    const place = { record, position: position + error.at - start };
    throw recordError(file, place, error.message, error.hint ? [error.hint] : framer.hints());
  }

  *finish(): Generator<Lease<SlabMorsel<Details>>> {
    yield* this.cut(this.pool.take(), true);
    if (!(this.rest instanceof Uint8Array)) this.pool.give(this.rest);
  }
}

/** Reads and frames on the main thread. */
export async function* framedMorsels<Details>(
  input: Input,
  options: MorselOptions,
  pool: SlabPool,
  framer: Framer<Details>,
): AsyncGenerator<Lease<SlabMorsel<Details>>> {
  const start = options.split ?? { position: 0, firstRecord: 1 };
  const cutter = new SlabSplitter(input.file, pool, framer, start);
  for await (const slab of fillSlabs(input, pool, options)) yield* cutter.cut(slab);
  yield* cutter.finish();
}

export function blockOf(morsel: SlabMorsel): RecordBlock {
  const { bytes, start, end, scratch, position, firstRecord } = morsel;
  const length = end - start;
  return { bytes: bytes.subarray(start), length, scratch: scratch - start, position, firstRecord };
}
