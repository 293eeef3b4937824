import { JobError } from "../job-error.ts";
import { describeFile, reasonOf } from "./faults.ts";
import type { InputFile } from "./source.ts";
import { CHUNK, type Chunks } from "./streams.ts";

/** The contents of all of a gzip file's members, which may be padded with zeros. */
export async function* gunzipped(chunks: Chunks, file: InputFile): Chunks {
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

/** Node ends without a word at a zero after a member. This returns the rest of that chunk. */
async function* inflateToPadding(
  head: Uint8Array,
  chunks: Chunks,
): AsyncGenerator<Uint8Array, Uint8Array> {
  const { pipeline } = process.getBuiltinModule("node:stream");
  // With no room for a second chunk, `bytesWritten` is up to date whenever one is asked for.
  const options = { chunkSize: CHUNK, writableHighWaterMark: 1 };
  const gunzip = process.getBuiltinModule("node:zlib").createGunzip(options);
  let last = head;
  let given = 0;

  async function* feed(): Chunks {
    for (;;) {
      given += last.length;
      yield last;
      if (gunzip.bytesWritten < given) return;
      const next = await chunks.next();
      if (next.done) return;
      last = next.value;
    }
  }

  // A failure on either side comes out of this reading.
  yield* pipeline(feed(), gunzip, () => {});
  return last.subarray(last.length - (given - gunzip.bytesWritten));
}

function withoutPadding(bytes: Uint8Array): Uint8Array {
  let at = 0;
  while (at < bytes.length && bytes[at] === 0) at++;
  return bytes.subarray(at);
}
