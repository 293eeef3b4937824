import { closeSync, openSync, readSync } from "node:fs";
import path from "node:path";
import { getSystemErrorMap } from "node:util";
import type { Diagnostics, Message, SourceFile, Span } from "../diagnostics/diagnostic.ts";
import { fileTooLarge, notText, unreadableFile } from "../diagnostics/messages/text.ts";
import { CARD_WIDTH, detectAndDecode, isBinary } from "./encoding.ts";

export const MAX_FILE_BYTES = 4 * 1024 * 1024;
const CHUNK_BYTES = 64 * 1024;
const SEQUENCE_WIDTH = 8;

export interface TextOptions {
  /** Where the file was named. An error in reading it points here. */
  readonly from?: Span;
  /** The code page to use if both it and the file are EBCDIC. The default is cp037. */
  readonly codepage?: string;
}

/** Reads a query, layout or catalog, in whatever encoding and line ends it was saved with. */
export function readTextFile(
  file: string,
  diagnostics: Diagnostics,
  options: TextOptions = {},
): SourceFile | undefined {
  const name = shownPath(file);
  let bytes: Uint8Array;
  try {
    bytes = readUpTo(file, MAX_FILE_BYTES + 1);
  } catch (cause) {
    const { errno = 0, message } = cause as NodeJS.ErrnoException;
    const reason = getSystemErrorMap().get(errno)?.[1] ?? message;
    diagnostics.report(unreadableFile(name, reason), options.from);
    return undefined;
  }
  return decodeText(name, bytes, diagnostics, options);
}

export function decodeText(
  name: string,
  bytes: Uint8Array,
  diagnostics: Diagnostics,
  options: TextOptions = {},
): SourceFile | undefined {
  const text =
    bytes.length > MAX_FILE_BYTES
      ? fileTooLarge(name)
      : detectAndDecode(name, bytes, options.codepage);
  return accept(name, text, diagnostics, options.from);
}

/** Normalises and checks text that is already decoded. */
export function normalizeText(
  name: string,
  text: string,
  diagnostics: Diagnostics,
): SourceFile | undefined {
  const fits = Buffer.byteLength(text) <= MAX_FILE_BYTES;
  return accept(name, fits ? text : fileTooLarge(name), diagnostics);
}

/** Returns a path as messages show it: relative if it is inside the current folder. */
export function shownPath(file: string): string {
  const relative = path.relative(process.cwd(), file);
  const isOutside = relative.split(path.sep)[0] === ".." || path.isAbsolute(relative);
  return isOutside ? path.resolve(file) : relative || ".";
}

function accept(
  name: string,
  decoded: string | Message,
  diagnostics: Diagnostics,
  from?: Span,
): SourceFile | undefined {
  const text = typeof decoded === "string" ? normalizeLines(decoded) : decoded;
  if (typeof text === "string" && !isBinary(text)) return { name, text };
  diagnostics.report(typeof text === "string" ? notText(name) : text, from);
  return undefined;
}

/** Reads in chunks until the end or the limit, since a pipe or device has no known size. */
function readUpTo(file: string, limit: number): Uint8Array {
  const descriptor = openSync(file, "r");
  try {
    const chunks: Buffer[] = [];
    const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
    for (let length = 0, count = 1; count > 0 && length < limit; length += count) {
      count = readSync(descriptor, chunk);
      chunks.push(Buffer.from(chunk.subarray(0, count)));
    }
    return Buffer.concat(chunks);
  } finally {
    closeSync(descriptor);
  }
}

function normalizeLines(text: string): string {
  const plain = withoutEofPadding(text)
    .replace(/\r{0,2}\n|[\r\x85\u2028\u2029]/g, "\n")
    .replace(/^[\ufeff\f]+/gm, "")
    .replace(/[\xa0\u2007\u202f]/g, " ");
  return withoutSequenceNumbers(plain);
}

/** Drops the DOS end-of-file mark X'1A', and the X'00' bytes that pad a file to a block. */
function withoutEofPadding(text: string): string {
  let end = text.length;
  let contentEnd = end;
  while (end > 0 && "\x1a\0\r\n".includes(text[end - 1])) {
    if (!"\r\n".includes(text[--end])) contentEnd = end;
  }
  return text.slice(0, contentEnd);
}

function withoutSequenceNumbers(text: string): string {
  const lines = text.split("\n");
  const isNumbered = (line: string) =>
    /\d{8}$/.test(line.slice(-SEQUENCE_WIDTH)) && [...line].length === CARD_WIDTH;
  if (!lines.every((line) => line === "" || isNumbered(line))) return text;
  return lines.map((line) => line.slice(0, -SEQUENCE_WIDTH).trimEnd()).join("\n");
}
