// Reads a stream of fixed records.

import { SLACK } from "../../core/batch.ts";
import type {
  ByteStream,
  InputFile,
  Lease,
  Morsel,
  Reader,
  ReaderSpec,
  Sample,
} from "../../core/reader.ts";
import { RowBuffer } from "../../core/row-buffer.ts";
import type { Run } from "../../core/run.ts";
import { readError, recordError } from "../files/errors.ts";
import { GZIP_MAGIC, gzipError, refuseSelfDefining, startsWith } from "../files/magic.ts";
import { openStream } from "../files/streams.ts";
import { fixedBatches, type RecordBlock } from "./batches.ts";

/** Fixed records that the main thread has read into shared memory. */
export type BlockMorsel = Morsel & RecordBlock;

/** Reads fixed records from start to end, on one thread. */
export function fixedStreamReader(spec: ReaderSpec): Reader<BlockMorsel> {
  return {
    spec,
    morsels: (file, run) => blockMorsels(plainChunks(file, run, spec), file, spec),
    batches: (morsel) => fixedBatches(morsel, spec.lrecl, morsel.input),
  };
}

/** A file's bytes, unless its start or its size shows that they are not plain records. */
async function* plainChunks(file: InputFile, run: Run, spec: ReaderSpec): ByteStream {
  let isFirst = true;
  try {
    for await (const chunk of openStream(file, run) as AsyncIterable<Uint8Array>) {
      if (isFirst) {
        if (startsWith(chunk, GZIP_MAGIC)) throw gzipError(file);
        refuseSelfDefining(file, chunk);
        requireWholeRecords(file, file.size ?? 0, spec);
      }
      isFirst = false;
      run.stats.bytesRead += chunk.length;
      yield chunk;
    }
  } catch (cause) {
    throw readError(file, cause);
  }
}

/** Divides a stream into morsels of whole records. */
export async function* blockMorsels(
  chunks: ByteStream,
  input: InputFile,
  spec: ReaderSpec,
  sample?: Sample,
): AsyncGenerator<Lease<BlockMorsel>> {
  const free: RowBuffer[] = [];
  let buffer = new RowBuffer();
  let position = 0;
  for await (const chunk of chunks) {
    buffer.append(chunk);
    const length = buffer.end - (buffer.end % spec.lrecl);
    if (length === 0) continue;
    const full = buffer;
    const scratch = full.reserve(SLACK + (spec.scratchLength ?? 0)) + SLACK;
    buffer = free.pop() ?? new RowBuffer();
    buffer.append(full.take().subarray(length));
    const firstRecord = position / spec.lrecl + 1;
    const task = { input, bytes: full.bytes, length, scratch, position, firstRecord };
    yield { task, release: () => free.push(full) };
    position += length;
  }
  requireWholeRecords(input, position + buffer.end, spec, sample);
}

export function requireWholeRecords(
  file: InputFile,
  size: number,
  spec: ReaderSpec,
  sample?: Sample,
): void {
  const { lrecl } = spec;
  const rest = size % lrecl;
  if (rest === 0) return;
  const place = { record: Math.ceil(size / lrecl), position: size - rest };
  let problem = `the file's ${size} bytes are no multiple of the record length ${lrecl}: ${rest} remain`;
  IF_MARGINS: if (file.dataset.headerBytes || file.dataset.trailerBytes)
    problem = `without its header and trailer bytes, ${problem}`;
  NOT_TINY: if (sample)
    throw recordError(file, place, problem, spec.advisor?.onFraming({ ...sample, size }, spec));
  throw recordError(file, place, problem);
}
