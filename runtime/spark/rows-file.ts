// A file of one partition's rows.

import { SLACK } from "../core/batch.ts";
import { JobError } from "../core/errors.ts";
import { readAt } from "../input/files/sample.ts";
import { fs } from "../core/node.ts";

// A partition's rows wait in a file for the driver to put them in order. A format takes whole
// rows, so each chunk has its length before it.

export async function* withLengths(chunks: AsyncIterable<Uint8Array>): AsyncGenerator<Uint8Array> {
  for await (const chunk of chunks) {
    yield new Uint8Array(Uint32Array.of(chunk.length).buffer);
    yield chunk;
  }
}

/** Each chunk lasts until the next is asked for. */
export function* readRowsFile(path: string): Generator<Uint8Array> {
  const fd = fs.openSync(path, "r");
  try {
    const length = new Uint32Array(1);
    let buffer = new Uint8Array(0);
    for (let at = 0; readAt(fd, new Uint8Array(length.buffer), at) > 0; at += 4 + length[0]) {
      if (buffer.length < length[0] + SLACK) buffer = new Uint8Array(2 * length[0] + SLACK);
      const chunk = buffer.subarray(0, length[0]);
      if (readAt(fd, chunk, at + 4) < chunk.length) throw new JobError(`${path} is cut short`);
      yield chunk;
    }
  } finally {
    fs.closeSync(fd);
  }
}
