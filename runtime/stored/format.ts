// The format of self-defining data sets.

// The self-defining form, as docs/stored-format.md specifies it. Every version stays readable.

import { viewOf } from "../input/files/buffers.ts";
import { FramingError } from "../input/files/errors.ts";
import { startsWith, STORED_MAGIC } from "../input/files/magic.ts";
import { RECORD_LIMIT } from "../input/variable/record-chain.ts";
import type { Dictionary } from "./dictionary.ts";

const LATEST_VERSION = 2;
export const CHECKSUM = 4;
export const TRAILER = 20;
/** The length of the magic number, version, records per block and dictionary length together. */
const PREAMBLE = 20;

export const RECREATE = "create the data set again, or transfer it again in binary";

const END_MAGIC = [0x4d, 0x51, 0x46, 0x4c, 0x2e, 0x45, 0x4e, 0x44];
const DICTIONARY_LIMIT = 16 << 20;

export interface Header {
  readonly dictionary: Dictionary;
  readonly blockRecords: number;
  /** The header's length in bytes, with its checksum. */
  readonly length: number;
  readonly checksum: number;
}

/** Each checksum continues the one before it, which ties a block to its place and its file. */
export function checksumOf(bytes: Uint8Array, previous = 0): number {
  return process.getBuiltinModule("node:zlib").crc32(bytes, previous);
}

/** The earliest version that can hold the columns, so that as many releases as possible read it. */
function versionOf({ columns }: Dictionary): number {
  return columns.some((column) => "type" in column || column.codepage === "utf-8") ? 2 : 1;
}

export function encodeHeader(dictionary: Dictionary, blockRecords: number): Buffer {
  const json = Buffer.from(JSON.stringify(dictionary));
  const header = Buffer.alloc(PREAMBLE + json.length + CHECKSUM);
  header.set(STORED_MAGIC);
  header.writeUInt32BE(versionOf(dictionary), 8);
  header.writeUInt32BE(blockRecords, 12);
  header.writeUInt32BE(json.length, 16);
  header.set(json, PREAMBLE);
  return sealed(header, 0);
}

export function encodeTrailer(count: number, previous: number): Buffer {
  const trailer = Buffer.alloc(TRAILER);
  trailer.set(END_MAGIC);
  trailer.writeBigUInt64BE(BigInt(count), 8);
  return sealed(trailer, previous);
}

function sealed(bytes: Buffer, previous: number): Buffer {
  bytes.writeUInt32BE(checksumOf(bytes.subarray(0, -CHECKSUM), previous), bytes.length - CHECKSUM);
  return bytes;
}

/** How long the header is that starts a self-defining file. Throws a `FramingError`. */
export function headerLength(bytes: Uint8Array): number {
  if (bytes.length < PREAMBLE) return PREAMBLE;
  const view = viewOf(bytes);
  const version = view.getUint32(8);
  if (version > LATEST_VERSION && version <= 0xffff) {
    const problem = `it is version ${version} of the self-defining form, and this reads up to version ${LATEST_VERSION}`;
    throw new FramingError(problem, 8, "upgrade mqflc, and recompile");
  }
  const length = view.getUint32(16);
  if (version < 1 || version > LATEST_VERSION || length > DICTIONARY_LIMIT)
    throw damaged("its header is damaged", 8);
  return PREAMBLE + length + CHECKSUM;
}

/** Throws a `FramingError` unless the bytes start with a whole and sound header. */
export function decodeHeader(bytes: Uint8Array): Header {
  const length = headerLength(bytes);
  if (bytes.length < length) throw damaged("it is cut short within its header", bytes.length);
  const view = viewOf(bytes);
  const checksum = view.getUint32(length - CHECKSUM);
  if (checksumOf(bytes.subarray(0, length - CHECKSUM)) !== checksum) {
    throw damaged("its header fails its checksum", 0);
  }
  const blockRecords = view.getUint32(12);
  const dictionary = parseDictionary(bytes.subarray(PREAMBLE, length - CHECKSUM));
  if (
    !dictionary ||
    blockRecords < 1 ||
    blockRecords * dictionary.recordLength > 2 * RECORD_LIMIT
  ) {
    throw damaged("its dictionary is not valid", PREAMBLE);
  }
  return { dictionary, blockRecords, length, checksum };
}

function parseDictionary(json: Uint8Array): Dictionary | undefined {
  try {
    const dictionary = JSON.parse(Buffer.from(json).toString()) as Dictionary;
    const { recordLength, columns } = dictionary;
    const isNamed = columns.every((column) => typeof column.name === "string");
    return isNamed && Number.isInteger(recordLength) && recordLength > 0 ? dictionary : undefined;
  } catch {
    return undefined;
  }
}

/** The length of a full block, with its checksum. */
export function blockLength({ dictionary, blockRecords }: Header): number {
  return blockRecords * dictionary.recordLength + CHECKSUM;
}

/** Counts the records in `length` bytes of blocks. An impossible length gives NaN or a fraction. */
export function recordsIn(length: number, header: Header): number {
  const rest = length % blockLength(header);
  const last = rest > CHECKSUM ? (rest - CHECKSUM) / header.dictionary.recordLength : rest && NaN;
  return Math.floor(length / blockLength(header)) * header.blockRecords + last;
}

/** Checks the file's last bytes against the count that its length gives and the last checksum. */
export function checkTrailer(trailer: Uint8Array, count: number, previous: number, at: number) {
  if (trailer.length < TRAILER || !startsWith(trailer, END_MAGIC)) {
    throw damaged("its trailer is missing: it has been cut short, or added to", at);
  }
  if (!(Number.isInteger(count) && count >= 0 && encodeTrailer(count, previous).equals(trailer))) {
    throw damaged("its trailer's count and checksum do not match its records", at);
  }
}

function damaged(problem: string, at: number): FramingError {
  return new FramingError(problem, at, RECREATE);
}
