import { Misfit, recordError } from "./faults.ts";
import { fillSlabs } from "./fill.ts";
import type { Input } from "./open.ts";
import type { Stretch } from "./ranges.ts";
import type { RecordIndex, Slab, SlabPool } from "./slabs.ts";
import type { InputFile, Lease, Piece, PieceOptions, Shard } from "./source.ts";

/** Finds the records of one file, a slab at a time. */
export interface Framer<Details> {
  /**
   * Moves `slab.start` past the whole records there and counts them in `slab.count`, also when it
   * then throws a `Misfit`.
   */
  frame(slab: Slab, isLast: boolean): void;
  /** What the reader of the records just framed must know. */
  details(): Details;
  /** What to do about a misfit. */
  hints(): readonly string[];
}

/** Records that have been read and framed, in shared memory. */
export interface SlabPiece<Details = unknown> extends Piece {
  readonly input: InputFile;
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

/** Makes pieces of a file's slabs. Only a record that two slabs share is copied. */
export class SlabCutter<Details> {
  /** Records that `firstRecord` leaves out. */
  recordsBefore = (): number => 0;
  private readonly file: InputFile;
  private readonly pool: SlabPool;
  private readonly framer: Framer<Details>;
  private position: number;
  private firstRecord: number;
  /** What is not yet framed: a copy, or else a slab that gave no piece and so is still ours. */
  private rest: Uint8Array | Slab = new Uint8Array(0);

  constructor(
    file: InputFile,
    pool: SlabPool,
    framer: Framer<Details>,
    start: Omit<Shard, "length">,
  ) {
    this.file = file;
    this.pool = pool;
    this.framer = framer;
    this.position = start.position;
    this.firstRecord = start.firstRecord;
  }

  *cut(next: Slab, isLast = false): Generator<Lease<SlabPiece<Details>>> {
    const { file, pool, framer, rest, position, firstRecord } = this;
    const slab = rest instanceof Uint8Array ? pool.prepend(rest, next) : pool.merge(rest, next);
    const { start, bytes, scratch, index } = slab;
    slab.count = 0;
    const misfit = misfitIn(() => framer.frame(slab, isLast));
    const { start: end, count } = slab;
    const records = { bytes, start, end, position, scratch, index, count, firstRecord };
    this.position += end - start;
    this.firstRecord += count;
    const isWanted = count > 0 && this.firstRecord > 1 + (file.dataset.skip ?? 0);
    this.rest = isWanted ? slab.unframed.slice() : slab;
    if (isWanted) {
      const task = { file: file.index, input: file, ...records, details: framer.details() };
      yield { task, release: () => pool.give(slab) };
    }
    if (!misfit) return;
    const record = this.recordsBefore() + this.firstRecord;
    const place = { record, position: position + misfit.at - start };
    throw recordError(file, place, misfit.message, misfit.hint ? [misfit.hint] : framer.hints());
  }

  *finish(): Generator<Lease<SlabPiece<Details>>> {
    yield* this.cut(this.pool.take(), true);
    if (!(this.rest instanceof Uint8Array)) this.pool.give(this.rest);
  }
}

/** Reads and frames on the coordinating thread. */
export async function* framedPieces<Details>(
  input: Input,
  options: PieceOptions,
  pool: SlabPool,
  framer: Framer<Details>,
): AsyncGenerator<Lease<SlabPiece<Details>>> {
  const start = options.shard ?? { position: 0, firstRecord: 1 };
  const cutter = new SlabCutter(input.file, pool, framer, start);
  for await (const slab of fillSlabs(input, pool, options)) yield* cutter.cut(slab);
  yield* cutter.finish();
}

export function misfitIn(action: () => void): Misfit | undefined {
  try {
    action();
    return undefined;
  } catch (cause) {
    if (cause instanceof Misfit) return cause;
    throw cause;
  }
}

/** How many of the records from `firstRecord` on are header records, to be passed over. */
export function skippedFrom(firstRecord: number, { dataset }: InputFile): number {
  return Math.max(0, (dataset.skip ?? 0) + 1 - firstRecord);
}

export function stretchOf(piece: SlabPiece): Stretch {
  const { bytes, start, end, scratch, position, firstRecord } = piece;
  const length = end - start;
  return { bytes: bytes.subarray(start), length, scratch: scratch - start, position, firstRecord };
}
