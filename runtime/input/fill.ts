import { fs } from "../node.ts";
import { shrankError } from "./faults.ts";
import { PAGE } from "./memory.ts";
import type { Input, OpenFile, OpenStream } from "./open.ts";
import { readAt, SAMPLE_LENGTH } from "./sample.ts";
import { type Slab, SLAB_DATA, type SlabPool } from "./slabs.ts";
import type { PieceOptions } from "./source.ts";

/** While one slab is framed and scanned, the kernel fills these on other cores. */
const READS_IN_FLIGHT = 3;

/** An input's bytes in slabs, in order. */
export function fillSlabs(
  input: Input,
  pool: SlabPool,
  options: PieceOptions,
): AsyncIterable<Slab> {
  const size = Math.max(1, Math.min(Math.floor(options.size), SLAB_DATA));
  const step = size - (size > PAGE ? size % PAGE : 0);
  if ("chunks" in input) return fromStream(input, pool, step);
  const { position, length } = options.shard ?? { position: 0, length: input.size };
  return fromFile(input, pool, step, position, position + length);
}

async function* fromStream({ chunks }: OpenStream, pool: SlabPool, step: number) {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += step) {
      yield pool.take().append(chunk.subarray(at, at + step));
    }
  }
}

async function* fromFile(input: OpenFile, pool: SlabPool, step: number, from: number, to: number) {
  const reads: { slab: Slab; position: number; length: number; count: Promise<number> }[] = [];
  for (let position = from; position < to || reads.length > 0;) {
    while (position < to && reads.length < READS_IN_FLIGHT) {
      // Later reads start on a page of the file, as their buffers do.
      const length = Math.min(step - (step > PAGE ? position % PAGE : 0), to - position);
      const slab = pool.take();
      const count = readSoon(input, slab.bytes.subarray(slab.end, slab.end + length), position);
      // A failure is thrown in its turn, if that comes.
      count.catch(() => {});
      reads.push({ slab, position, length, count });
      position += length;
    }
    const [read] = reads.splice(0, 1);
    const count = await read.count;
    input.run.stats.bytesRead += count;
    read.slab.end += count;
    yield read.slab;
    if (count < read.length) throw shrankError(input.file, read.position + count);
  }
}

async function readSoon(input: OpenFile, bytes: Uint8Array, position: number): Promise<number> {
  // A small file does not repay starting libuv's threads.
  if (input.size <= SAMPLE_LENGTH) return readAt(input.fd, bytes, position);
  const release = input.hold();
  try {
    const count = await new Promise<number>((resolve, reject) =>
      fs.read(input.fd, bytes, 0, bytes.length, position, (fault, count) =>
        fault ? reject(fault) : resolve(count),
      ),
    );
    return count + readAt(input.fd, bytes.subarray(count), position + count);
  } finally {
    release();
  }
}
