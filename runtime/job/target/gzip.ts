// Compresses output with gzip.

import type { Chunks } from "../../core/job.ts";

const BLOCK_LENGTH = 1 << 20;
/** Node's thread pool has this many threads. */
const BLOCKS_AT_ONCE = 4;
/** This gzip header says: deflate, no name, no time, and an unknown system. */
const HEADER = [0x1f, 0x8b, 8, 0, 0, 0, 0, 0, 0, 0xff];
/** An empty final block ends the deflate stream. */
const END = [3, 0];

/**
 * Makes one gzip member, whose blocks are compressed in parallel. The blocks have a fixed length,
 * so the output does not depend on how the input was divided into chunks.
 */
export async function* gzipped(chunks: Chunks): AsyncGenerator<Uint8Array> {
  const zlib = process.getBuiltinModule("node:zlib");
  const deflate = process.getBuiltinModule("node:util").promisify(zlib.deflateRaw);
  const options = { finishFlush: zlib.constants.Z_SYNC_FLUSH, chunkSize: BLOCK_LENGTH / 4 };
  const pending = [Promise.resolve(Buffer.from(HEADER))];
  let [checksum, length] = [0, 0];
  for await (const block of blocksOf(chunks)) {
    checksum = zlib.crc32(block, checksum);
    length += block.length;
    pending.push(deflate(block, options));
    for (const done of pending.splice(0, pending.length - BLOCKS_AT_ONCE)) yield await done;
  }
  for (const done of pending) yield await done;
  const trailer = Buffer.from([...END, ...new Uint8Array(8)]);
  trailer.writeUInt32LE(checksum, END.length);
  trailer.writeUInt32LE(length % 2 ** 32, END.length + 4);
  yield trailer;
}

async function* blocksOf(chunks: Chunks): AsyncGenerator<Uint8Array> {
  let block = new Uint8Array(BLOCK_LENGTH);
  let end = 0;
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length;) {
      const part = chunk.subarray(at, at + BLOCK_LENGTH - end);
      block.set(part, end);
      at += part.length;
      end += part.length;
      if (end < BLOCK_LENGTH) continue;
      yield block;
      [block, end] = [new Uint8Array(BLOCK_LENGTH), 0];
    }
  }
  if (end > 0) yield block.subarray(0, end);
}
