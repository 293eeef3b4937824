// Finds the blocks of a self-defining file.

import { JobError } from "../core/errors.ts";
import type { InputFile } from "../core/reader.ts";
import { viewOf } from "../input/files/buffers.ts";
import { describeFile, FramingError } from "../input/files/errors.ts";
import { startsWith, STORED_MAGIC } from "../input/files/magic.ts";
import type { Input, OpenFile } from "../input/files/input.ts";
import { readAt } from "../input/files/sample.ts";
import type { UnitRange } from "../input/fixed/ranges.ts";
import type { Framer } from "../input/variable/slab-morsels.ts";
import type { Slab } from "../input/variable/slabs.ts";
import { differenceOf } from "./compare.ts";
import type { Dictionary } from "./dictionary.ts";
import {
  blockLength,
  CHECKSUM,
  checkTrailer,
  decodeHeader,
  headerLength,
  recordsIn,
  TRAILER,
  type Header,
} from "./format.ts";

export function checkMagic({ file, sample }: Input): void {
  if (startsWith(sample.bytes, STORED_MAGIC)) return;
  const state = sample.size === 0 ? "is empty" : "is not self-defining";
  throw new JobError(`${describeFile(file)} ${state}, but this job needs one that is`, [
    "if it has plain records, recompile with USING and their layout",
    "otherwise create the data set again, or transfer it again in binary",
  ]);
}

/** Checks a regular file's header, length and trailer before any of its records is read. */
export function storedUnits({ file, fd, size, sample }: OpenFile, expected: Dictionary): UnitRange {
  const read = (position: number, length: number) => {
    const bytes = new Uint8Array(length);
    return bytes.subarray(0, readAt(fd, bytes, position));
  };
  const header = decodeHeader(read(0, headerLength(sample.bytes)));
  checkDictionary(file, expected, header);
  const end = Math.max(header.length, size - TRAILER);
  const tail = read(end - CHECKSUM, CHECKSUM + TRAILER);
  const length = end - header.length;
  const previous = tail.length < CHECKSUM ? 0 : viewOf(tail).getUint32(0);
  checkTrailer(tail.subarray(CHECKSUM), recordsIn(length, header), previous, end);
  const unitLength = blockLength(header);
  return { position: header.length, length, unitLength, unitRecords: header.blockRecords };
}

export interface BlockDetails {
  readonly unitRecords: number;
  /** How many bytes of the file's header the morsel starts with. */
  readonly headerLength: number;
  /** The checksum before its first block. */
  readonly previous: number;
}

/** Finds the blocks of a self-defining stream. Whichever thread reads them checks them. */
export class StoredFramer implements Framer<BlockDetails> {
  private readonly file: InputFile;
  private readonly expected: Dictionary;
  private header: Header | undefined;
  private framed: BlockDetails = { unitRecords: 0, headerLength: 0, previous: 0 };
  private previous = 0;
  private length = 0;

  constructor(file: InputFile, expected: Dictionary) {
    this.file = file;
    this.expected = expected;
  }

  frame(slab: Slab, isLast: boolean): void {
    const from = slab.start;
    const header = (this.header ??= this.readHeader(slab, isLast));
    if (!header) return;
    const { blockRecords: unitRecords } = header;
    this.framed = { unitRecords, headerLength: slab.start - from, previous: this.previous };
    // Until the end is known, the last bytes could be the trailer.
    const available = Math.max(0, slab.end - slab.start - TRAILER);
    this.take(slab, header, available - (available % blockLength(header)));
    if (!isLast) return;
    const end = Math.max(slab.start, slab.end - TRAILER);
    const previous = end > slab.start ? slab.view.getUint32(end - CHECKSUM) : this.previous;
    const count = recordsIn(this.length + end - slab.start, header);
    checkTrailer(slab.bytes.subarray(end, slab.end), count, previous, end);
    this.take(slab, header, end - slab.start);
  }

  details(): BlockDetails {
    return this.framed;
  }

  hints(): string[] {
    return [];
  }

  private readHeader(slab: Slab, isLast: boolean): Header | undefined {
    const bytes = slab.unframed;
    const header = withBytePosition(this.file, () =>
      isLast || bytes.length >= headerLength(bytes) ? decodeHeader(bytes) : undefined,
    );
    if (!header) return undefined;
    checkDictionary(this.file, this.expected, header);
    slab.start += header.length;
    this.previous = header.checksum;
    return header;
  }

  private take(slab: Slab, header: Header, length: number): void {
    if (length === 0) return;
    slab.count += recordsIn(length, header);
    slab.start += length;
    this.length += length;
    this.previous = slab.view.getUint32(slab.start - CHECKSUM);
  }
}

/** Runs an action, and reports its framing errors by byte position alone, without a record. */
export function withBytePosition<T>(file: InputFile, action: () => T): T {
  try {
    return action();
  } catch (cause) {
    if (!(cause instanceof FramingError)) throw cause;
    const message = `${describeFile(file)}, at byte ${cause.at}: ${cause.message}`;
    throw new JobError(message, cause.hint ? [cause.hint] : []);
  }
}

function checkDictionary(file: InputFile, expected: Dictionary, header: Header): void {
  const difference = differenceOf(expected, header.dictionary);
  if (!difference) return;
  const problem = "has another dictionary than this job was compiled for";
  throw new JobError(`${describeFile(file)} ${problem}: ${difference}`, ["recompile the query"]);
}
