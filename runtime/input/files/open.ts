// Opens an input file.

import type { Readable } from "node:stream";
import { fs } from "../../core/node.ts";
import type { InputFile, ReaderSpec } from "../../core/reader.ts";
import type { Run } from "../../core/run.ts";
import { counted } from "../../core/wording.ts";
import { describeFile, readError } from "./errors.ts";
import type { Input, OpenFile } from "./input.ts";
import { GZIP_MAGIC, gzipError, mayStartWith, refuseSelfDefining, STORED_MAGIC } from "./magic.ts";
import { withinMargins } from "./margins.ts";
import { isGzip, SAMPLE_LENGTH, sampleDescriptor } from "./sample.ts";
import { metered, openStream, peek } from "./streams.ts";

/** What must be undone when the reading ends. */
interface Resources {
  stream?: Readable;
  release?(): void;
}

/**
 * Opens a file for as long as `read` yields. Unlike a generator's, its `return` does not wait
 * behind a `next` that is blocked on a pipe.
 */
export function withOpenFile<T>(
  file: InputFile,
  run: Run,
  spec: ReaderSpec,
  read: (input: Input) => AsyncIterable<T> | Iterable<T>,
): AsyncIterableIterator<T> {
  const resources: Resources = {};
  let isStopped = false;
  const interrupt = () => resources.stream?.destroy();

  async function* all(): AsyncGenerator<T, void> {
    run.signal?.addEventListener("abort", interrupt);
    try {
      run.signal?.throwIfAborted();
      let input = await open(file, run, spec, resources);
      IF_MARGINS: input = await withinMargins(input);
      yield* read(input);
      if ("fd" in input) warnIfGrown(input);
    } catch (cause) {
      run.signal?.throwIfAborted();
      if (isStopped) return;
      throw cause instanceof Error && "code" in cause ? readError(file, cause) : cause;
    } finally {
      run.signal?.removeEventListener("abort", interrupt);
      interrupt();
      resources.release?.();
    }
  }

  const items = all();
  return {
    next: () => items.next(),
    return() {
      isStopped = true;
      interrupt();
      return items.return();
    },
    [Symbol.asyncIterator]() {
      return this;
    },
  };
}

/** Refuses a file that is not plain records in the spec's framing, as far as its start shows. */
export function checkPlain({ file, run, sample }: Input, spec: ReaderSpec): void {
  refuseSelfDefining(file, sample.bytes);
  spec.advisor?.checkFit(file, sample, spec, run);
}

async function open(
  file: InputFile,
  run: Run,
  { gunzip }: ReaderSpec,
  resources: Resources,
): Promise<Input> {
  if (file.size !== undefined) {
    const fd = fs.openSync(file.path, "r");
    const hold = holder(fd);
    resources.release = hold();
    const sample = sampleDescriptor(fd, SAMPLE_LENGTH);
    if (!isGzip(sample.bytes, file.path)) return { file, run, sample, fd, size: sample.size, hold };
    // From here on, the stream closes the descriptor.
    resources.release = undefined;
    resources.stream = fs.createReadStream("", { fd, start: 0, highWaterMark: SAMPLE_LENGTH });
  } else {
    resources.stream = openStream(file, run);
  }
  let start = await peek(metered(resources.stream, run), isUndecided);
  if (isGzip(start.head, file.path)) {
    if (!gunzip) throw gzipError(file);
    start = await peek(gunzip(start.chunks, file), isUndecided);
  }
  const { head, isWhole, chunks } = start;
  const sample = {
    bytes: head.subarray(0, SAMPLE_LENGTH),
    size: isWhole ? head.length : undefined,
  };
  return { file, run, sample, chunks };
}

/** A file that is still arriving would otherwise pass for a whole one. */
function warnIfGrown({ file, run, fd, size }: OpenFile): void {
  IF_MARGINS: size += (file.dataset.headerBytes ?? 0) + (file.dataset.trailerBytes ?? 0);
  if (fs.fstatSync(fd).size <= size) return;
  const used = `only its first ${counted(size, "byte")} were read`;
  run.warn(`${describeFile(file)} got longer while it was being read: ${used}`);
}

/** Whether the bytes so far are too few to rule out a magic number or a byte-order mark. */
function isUndecided(head: Uint8Array): boolean {
  const magics = [GZIP_MAGIC, STORED_MAGIC, [0xef, 0xbb, 0xbf]];
  return head.length < 2 || (head.length < 16 && magics.some((magic) => mayStartWith(head, magic)));
}

function holder(fd: number): OpenFile["hold"] {
  let holds = 0;
  return () => {
    let isHeld = true;
    holds++;
    return () => {
      if (isHeld && --holds === 0) fs.closeSync(fd);
      isHeld = false;
    };
  };
}
