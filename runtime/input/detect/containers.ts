// Recognises archives and transfer formats.

import type { Sample } from "../../core/reader.ts";
import { hexDigits } from "../../core/wording.ts";
import { viewOf } from "../files/buffers.ts";
import { chainedRecords } from "../variable/sampling.ts";

/** An archive or transfer format that wraps a data set. */
export interface Container {
  readonly name: string;
  readonly cure: string;
}

/** The length of the longest signature. */
const SIGNATURE_LENGTH = 12;

/** Each pattern matches the start of a file, in hex. */
const SIGNATURES: readonly (readonly [start: RegExp, name: string, cure: string])[] = [
  [/^425A683[1-9](314159265359|177245385090)/, "a bzip2 file", "unpack it with bunzip2"],
  [/^504B(0304..0[03]|0506|0708504B)/, "a zip archive", "unpack it with unzip"],
  [/^28B52FFD/, "a Zstandard file", "unpack it with unzstd"],
  [/^FD377A585A00/, "an xz file", "unpack it with unxz"],
  [/^377ABCAF271C/, "a 7-Zip archive", "unpack it with 7z x"],
  [/^..E0C9D5D4D9F0F1/, "a TSO XMIT file", "RECEIVE it on z/OS, and download the data set itself"],
];

const TAR = { name: "a tar archive", cure: "unpack it with tar xf" };
const TERSE = {
  name: "a TERSE archive",
  cure: "unpack it with AMATERSE on z/OS, or with TerseDecompress -b",
};
const BLOCK_MODE = {
  name: "in FTP's block mode",
  cure: "transfer it again after `quote mode s` and `binary`, and for variable records `quote site rdw`",
};

/** Recognises a container. `lrecl` is the record length, if fixed records are expected. */
export function containerOf(sample: Sample, lrecl?: number): Container | undefined {
  const start = hexDigits(sample.bytes.subarray(0, SIGNATURE_LENGTH));
  const [, name, cure] = SIGNATURES.find(([signature]) => signature.test(start)) ?? [];
  if (name && cure) return { name, cure };
  if (/^7573746172(003030|202000)$/.test(hexDigits(sample.bytes.subarray(257, 265)))) return TAR;
  if (/^0[17]8969A5/.test(start) || (/^0[25]0[01].{20}/.test(start) && isTersed(sample)))
    return TERSE;
  return isBlockMode(sample, lrecl) ? BLOCK_MODE : undefined;
}

/** A TERSE header from z/OS has no signature, so its record length and block size must agree. */
function isTersed(sample: Sample): boolean {
  const view = viewOf(sample.bytes);
  const [isVariable, isFromMvs] = [view.getUint8(1) === 1, (view.getUint8(4) & 4) !== 0];
  const [short, blockSize, long] = [view.getUint16(2), view.getUint16(6), view.getUint32(8)];
  const length = short || long;
  if (length === 0 || length > 0x8000 || (long > 0 && long !== length)) return false;
  const hasBlocks = blockSize > 0 && (isVariable || blockSize % length === 0);
  const isSound = isFromMvs
    ? short === long || hasBlocks
    : short === long && view.getUint32(4) === 0;
  return isSound && chainedRecords(sample, "V").records.length < 2;
}

// RFC 959: each block follows a byte of flags and two of length.
const BLOCK_HEADER = 3;
const END_OF_RECORD = 0x80;
const END_OF_FILE = 0x40;
const CONVINCING_BLOCKS = 8;

function isBlockMode({ bytes, size }: Sample, lrecl?: number): boolean {
  const view = viewOf(bytes);
  let [at, records, flags, areFixed] = [0, 0, 0, true];
  while (at + BLOCK_HEADER <= bytes.length && !(flags & END_OF_FILE)) {
    flags = bytes[at];
    const length = view.getUint16(at + 1);
    if (flags & 0x0f || (flags === 0 && length === 0)) return false;
    if (flags & END_OF_RECORD && length > 0) records++;
    areFixed &&= BLOCK_HEADER + length === lrecl;
    at += BLOCK_HEADER + length;
  }
  // A layout may describe the headers too, and a single record may look like a block by chance.
  if (areFixed || records === 0) return false;
  if (flags & END_OF_FILE) return at === (size ?? bytes.length);
  return size === bytes.length ? at === size && records > 2 : records >= CONVINCING_BLOCKS;
}
