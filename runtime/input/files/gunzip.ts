// Decompresses gzip input.

import { JobError, reasonOf } from "../../core/errors.ts";
import type { ByteStream, InputFile } from "../../core/reader.ts";
import { describeFile } from "./errors.ts";
import { CHUNK } from "./streams.ts";

/** The contents of all of a gzip file's members, which may be padded with zeros. */
export async function* gunzipped(chunks: ByteStream, file: InputFile): ByteStream {
  try {
    for (let next = await chunks.next(); !next.done; next = await chunks.next()) {
      let rest = withoutPadding(next.value);
      while (rest.length > 0) rest = withoutPadding(yield* inflateToPadding(rest, chunks));
    }
  } catch (cause) {
    if (!String((cause as NodeJS.ErrnoException).code).startsWith("Z_")) throw cause;
    throw new JobError(`${describeFile(file)} is a damaged gzip file: ${reasonOf(cause)}`, [
      "transfer it again, in binary",
    ]);
  }
}

/**
 * Inflates up to a zero after a member, where Node silently stops. Returns the rest of that chunk.
 */
async function* inflateToPadding(
  head: Uint8Array,
  chunks: ByteStream,
): AsyncGenerator<Uint8Array, Uint8Array> {
  const { pipeline } = process.getBuiltinModule("node:stream");
  // With no room for a second chunk, `bytesWritten` is up to date whenever one is asked for.
  const options = { chunkSize: CHUNK, writableHighWaterMark: 1 };
  const gunzip = process.getBuiltinModule("node:zlib").createGunzip(options);
  let last = head;
  let given = 0;

  async function* send(): ByteStream {
    for (;;) {
      given += last.length;
      yield last;
      if (gunzip.bytesWritten < given) return;
      const next = await chunks.next();
      if (next.done) return;
      last = next.value;
    }
  }

  // An error in either the input or gunzip is thrown here, so the callback has nothing to do.
  yield* pipeline(send(), gunzip, () => {});
  return last.subarray(last.length - (given - gunzip.bytesWritten));
}

function withoutPadding(bytes: Uint8Array): Uint8Array {
  let at = 0;
  while (at < bytes.length && bytes[at] === 0) at++;
  return bytes.subarray(at);
}
