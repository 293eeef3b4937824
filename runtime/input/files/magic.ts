// Recognises files by magic number.

import type { JobError } from "../../core/errors.ts";
import type { InputFile } from "../../core/reader.ts";
import { fileError } from "./errors.ts";

/** X'89', `MQFL`, CR, LF and X'1A', which a text-mode transfer cannot leave intact. */
export const STORED_MAGIC: readonly number[] = [0x89, 0x4d, 0x51, 0x46, 0x4c, 0x0d, 0x0a, 0x1a];
export const GZIP_MAGIC: readonly number[] = [0x1f, 0x8b, 0x08];

export function startsWith(bytes: Uint8Array, magic: readonly number[]): boolean {
  return magic.every((byte, at) => bytes[at] === byte);
}

/** Whether the bytes, as far as they go, are the start of `magic`. */
export function mayStartWith(bytes: Uint8Array, magic: readonly number[]): boolean {
  return startsWith(bytes, magic.slice(0, bytes.length));
}

export function refuseSelfDefining(file: InputFile, head: Uint8Array): void {
  if (!startsWith(head, STORED_MAGIC)) return;
  const problem = "is self-defining, but this job was compiled for plain records";
  throw fileError(file, problem, "recompile with USING FROMDATASET");
}

export function gzipError(file: InputFile): JobError {
  return fileError(file, "is compressed with gzip", "gunzip it, or compile without --runtime tiny");
}
