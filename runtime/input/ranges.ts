import { SLACK } from "../batch.ts";
import { readError, shrankError } from "./faults.ts";
import { PAGE, withBuffer } from "./memory.ts";
import type { OpenFile } from "./open.ts";
import { readAt } from "./sample.ts";
import type { InputFile, Lease, Piece, PieceOptions, Shard } from "./source.ts";

/** It stays in the cache for the scan, and the code around each read never gets hot enough to compile. */
const READ_LENGTH = 1 << 21;
/** After a seek few records may be wanted, so pieces start at this size and double. */
const FIRST_AFTER_SEEK = 1 << 15;

/** A stretch of a file that is made of equal units: records, or blocks of which the last is short. */
export interface Grid {
  readonly position: number;
  readonly length: number;
  readonly unitLength: number;
  readonly unitRecords: number;
}

/** Units that a thread reads for itself. Descriptors belong to the process, not to a thread. */
export interface RangePiece extends Piece, Grid, Shard {
  readonly input: InputFile;
  readonly fd: number;
}

export function* rangePieces(
  input: OpenFile,
  grid: Grid,
  { size, nextSize = () => size, shard, seek }: PieceOptions,
): Generator<Lease<RangePiece>> {
  const { file, fd, run } = input;
  const { unitLength, unitRecords } = grid;
  const pieceOf = (unit: number, units = 1): RangePiece => {
    const offset = unit * unitLength;
    const length = Math.min(units * unitLength, grid.length - offset);
    const range = { position: grid.position + offset, length, firstRecord: unit * unitRecords + 1 };
    run.stats.bytesRead += length;
    return { file: file.index, input: file, fd, unitLength, unitRecords, ...range };
  };

  const { position, length } = shard ?? grid;
  if (position + length > grid.position + grid.length) throw shrankError(file, input.size);
  const end = Math.ceil((position + length - grid.position) / unitLength);
  const skipped = Math.floor((file.dataset.skip ?? 0) / unitRecords);
  let unit = Math.max((position - grid.position) / unitLength, skipped);
  if (seek) unit = seek(unit, end, pieceOf);
  for (let limit = seek ? FIRST_AFTER_SEEK : Infinity; unit < end; limit *= 2) {
    const wanted = Math.min(limit, nextSize((end - unit) * unitLength));
    const units = Math.min(Math.floor(wanted / unitLength) || 1, end - unit);
    yield { task: pieceOf(unit, units), release: input.hold() };
    unit += units;
  }
}

/** Whole units in memory. The scratch bytes and the slack follow `scratch`. */
export interface Stretch {
  readonly bytes: Uint8Array;
  readonly length: number;
  readonly scratch: number;
  readonly position: number;
  readonly firstRecord: number;
}

/** Reads a piece a stretch at a time, each over the last. */
export function readRange(piece: RangePiece, scratchLength = 0): Iterable<Stretch> {
  const { unitLength, unitRecords } = piece;
  const step = (Math.floor(READ_LENGTH / unitLength) || 1) * unitLength;
  return withBuffer(PAGE + step + SLACK + scratchLength + SLACK, function* (buffer) {
    for (let done = 0; done < piece.length; done += step) {
      const position = piece.position + done;
      const wanted = Math.min(step, piece.length - done);
      // Bytes copy fastest to the place in a page that they have in the file.
      const bytes = buffer.subarray(position % PAGE);
      const count = readPiece(piece, bytes.subarray(0, wanted), position);
      const length = count === wanted ? count : count - (count % unitLength);
      const firstRecord = piece.firstRecord + (done / unitLength) * unitRecords;
      yield { bytes, length, scratch: wanted + SLACK, position, firstRecord };
      if (count < wanted) throw shrankError(piece.input, position + count);
    }
  });
}

export function readPiece(
  piece: Pick<RangePiece, "fd" | "input">,
  bytes: Uint8Array,
  position: number,
): number {
  try {
    return readAt(piece.fd, bytes, position);
  } catch (cause) {
    throw readError(piece.input, cause);
  }
}
