// Reads an input into slabs.

import { shrankError } from "../files/errors.ts";
import { PAGE } from "../files/buffers.ts";
import type { Input, OpenFile, OpenStream } from "../files/input.ts";
import { readMorsel } from "../fixed/ranges.ts";
import { type Slab, SLAB_DATA, type SlabPool } from "./slabs.ts";
import type { MorselOptions } from "../../core/reader.ts";

/** An input's bytes in slabs, in order. */
export function fillSlabs(
  input: Input,
  pool: SlabPool,
  options: MorselOptions,
): AsyncIterable<Slab> | Iterable<Slab> {
  const size = Math.max(1, Math.min(Math.floor(options.size), SLAB_DATA));
  const step = size - (size > PAGE ? size % PAGE : 0);
  if ("chunks" in input) return fromStream(input, pool, step);
  const { position, length } = options.split ?? { position: 0, length: input.size };
  return metered(readSlabs(input, pool, step, position, position + length), input);
}

async function* fromStream({ chunks }: OpenStream, pool: SlabPool, step: number) {
  for await (const chunk of chunks) {
    for (let at = 0; at < chunk.length; at += step) {
      yield pool.take().append(chunk.subarray(at, at + step));
    }
  }
}

function* metered(slabs: Iterable<Slab>, { run }: OpenFile): Generator<Slab> {
  for (const slab of slabs) {
    run.stats.bytesRead += slab.end - slab.start;
    yield slab;
  }
}

/** Reading on this thread is quickest, since framing then finds the bytes in this core's cache. */
export function* readSlabs(
  { file, fd }: Pick<OpenFile, "file" | "fd">,
  pool: SlabPool,
  step: number,
  from: number,
  to: number,
): Generator<Slab> {
  for (let position = from; position < to;) {
    // The kernel copies fastest when bytes have the same offset in a page as in the file.
    const shift = step > PAGE ? position % PAGE : 0;
    const length = Math.min(step - shift, to - position);
    const slab = pool.take();
    slab.start = slab.end += shift;
    const count = readMorsel(
      { input: file, fd },
      slab.bytes.subarray(slab.end, slab.end + length),
      position,
    );
    slab.end += count;
    position += count;
    yield slab;
    if (count < length) throw shrankError(file, position);
  }
}
