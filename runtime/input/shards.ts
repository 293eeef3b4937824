import type { Run } from "../run.ts";
import type { SlabPiece } from "./framed.ts";
import { reading } from "./open.ts";
import type { RangePiece } from "./ranges.ts";
import type { InputFile, Shard, Source } from "./source.ts";
import type { Cuttable } from "./variable-framer.ts";

/**
 * Cuts a file into shards of about `size` bytes, in order. Variable records and lines take one
 * pass over the file. There are none for a file that must be read whole, or that has no records.
 */
export async function* shardsOf(
  source: Source,
  file: InputFile,
  run: Run,
  size: number,
): AsyncGenerator<Shard> {
  if (file.size === undefined) return;
  for await (const isCompressed of reading(file, run, (input) => ["chunks" in input])) {
    if (isCompressed) return;
  }
  let open = { position: 0, firstRecord: 1 };
  let end = 0;
  for await (const lease of source.pieces(file, run, { size })) {
    const piece = lease.task as RangePiece | SlabPiece<Partial<Cuttable>>;
    const cut = "fd" in piece ? undefined : lastCut(piece);
    lease.release?.();
    if ("fd" in piece) {
      yield { position: piece.position, length: piece.length, firstRecord: piece.firstRecord };
      continue;
    }
    end = piece.position + piece.end - piece.start;
    if (!cut || cut.position - open.position < size) continue;
    yield { ...open, length: cut.position - open.position };
    open = cut;
  }
  if (end > open.position) yield { ...open, length: end - open.position };
}

/** The last place in a piece that is within no block and no spanned record. */
function lastCut(piece: SlabPiece<Partial<Cuttable>>): Omit<Shard, "length"> | undefined {
  const records = piece.details.uncut ?? piece.count;
  if (records === 0) return undefined;
  const position = piece.position + piece.index.ends[records - 1] - piece.start;
  return { position, firstRecord: piece.firstRecord + records };
}
