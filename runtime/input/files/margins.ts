// Leaves out the bytes before a file's first record and after its last.

import type { JobError } from "../../core/errors.ts";
import type { ByteStream, InputFile } from "../../core/reader.ts";
import { counted } from "../../core/wording.ts";
import { fileError } from "./errors.ts";
import { refuseSelfDefining } from "./magic.ts";
import type { Input, OpenFile } from "./input.ts";
import { SAMPLE_LENGTH, sampleDescriptor, sampleWithin } from "./sample.ts";
import { CHUNK, peek } from "./streams.ts";

/** Up to this many trailer records are held back in morsels of any size. */
export const FEW_RECORDS = 8;
/** Enough to tell a byte-order mark. */
const LEAST_SAMPLE = 4;

/**
 * The part of an input that lies between its header and trailer bytes. Readers count positions from
 * its start. Only reading and error messages add the header's length.
 */
export async function withinMargins(input: Input): Promise<Input> {
  const { file, run } = input;
  const { headerBytes = 0, trailerBytes = 0, skipLast = 0 } = file.dataset;
  if ("chunks" in input && skipLast > FEW_RECORDS)
    input = { ...input, chunks: gathered(input.chunks) };
  if (headerBytes + trailerBytes === 0) return input;
  refuseSelfDefining(file, input.sample.bytes);
  if ("fd" in input) return fileWithin(input);
  const inner = chunksWithin(input.chunks, file);
  const { head, isWhole, chunks } = await peek(inner, ({ length }) => length < LEAST_SAMPLE);
  const size = isWhole ? head.length : undefined;
  return { file, run, chunks, sample: { bytes: head.subarray(0, SAMPLE_LENGTH), size } };
}

function fileWithin(input: OpenFile): OpenFile {
  const { file, fd } = input;
  const { headerBytes = 0, trailerBytes = 0 } = file.dataset;
  const size = input.size - headerBytes - trailerBytes;
  if (size < 0) throw tooShort(file, input.size);
  const { bytes } = sampleDescriptor(fd, headerBytes + SAMPLE_LENGTH);
  return { ...input, size, sample: sampleWithin({ bytes, size: input.size }, file.dataset) };
}

/** Holds each byte back until as many have followed it as the trailer has. */
async function* chunksWithin(chunks: ByteStream, file: InputFile): ByteStream {
  const { headerBytes = 0, trailerBytes = 0 } = file.dataset;
  const held: Uint8Array[] = [];
  let [read, passed] = [0, headerBytes];
  for await (const chunk of chunks) {
    if (read + chunk.length > headerBytes) held.push(chunk.subarray(Math.max(0, passed - read)));
    read += chunk.length;
    while (passed < read - trailerBytes) {
      const part = held[0].subarray(0, read - trailerBytes - passed);
      held[0] = held[0].subarray(part.length);
      if (held[0].length === 0) held.shift();
      passed += part.length;
      yield part;
    }
  }
  if (read < headerBytes + trailerBytes) throw tooShort(file, read);
}

/** Joins small chunks. Each morsel that `skip-last` holds back has a large buffer to itself. */
async function* gathered(chunks: ByteStream): ByteStream {
  const parts: Uint8Array[] = [];
  let length = 0;
  try {
    for await (const chunk of chunks) {
      parts.push(chunk);
      length += chunk.length;
      if (length < CHUNK) continue;
      length = 0;
      yield Buffer.concat(parts.splice(0));
    }
  } catch (cause) {
    yield Buffer.concat(parts);
    throw cause;
  }
  yield Buffer.concat(parts);
}

function tooShort(file: InputFile, size: number): JobError {
  const { headerBytes, trailerBytes } = file.dataset;
  const margins = [
    headerBytes ? `header-bytes ${headerBytes}` : [],
    trailerBytes ? `trailer-bytes ${trailerBytes}` : [],
  ].flat();
  const problem = `has ${counted(size, "byte")}, which is too few for ${margins.join(" and ")}`;
  return fileError(file, problem, "check that the file is whole, and that it has these bytes");
}
