// Pads columns and ends lines.

import { JobError } from "../core/errors.ts";
import type { RowBuffer } from "../core/row-buffer.ts";
import { codePoint } from "../core/wording.ts";

const BLANK = 0x20;
const BLANKS = 0x20202020;
const LF = 0x0a;

/** Pads the text from `start` to `end` to `width` characters. Wider text stays whole. */
export function alignLeft(out: RowBuffer, start: number, end: number, width: number): number {
  const { view } = out;
  const limit = start + width + laterBytes(view, start, end);
  for (let at = end; at < limit; at += 4) view.setInt32(at, BLANKS, true);
  return Math.max(end, limit);
}

/** Counts the bytes that continue a UTF-8 character, and so take no room on the page. */
function laterBytes(view: DataView, start: number, end: number): number {
  let count = 0;
  for (let at = start; at < end; at += 4) {
    NOT_TINY: if ((view.getInt32(at) & 0x80808080) === 0) continue;
    for (let i = at; i < Math.min(end, at + 4); i++) count += +(view.getUint8(i) >> 6 === 2);
  }
  return count;
}

/** Moves the number from `start` to `end` to the right of `width` places. A wider one stays whole. */
export function alignRight(out: RowBuffer, start: number, end: number, width: number): number {
  const { bytes } = out;
  const shift = start + width - end;
  if (shift <= 0) return end;
  for (let at = end - 1; at >= start; at--) bytes[at + shift] = bytes[at];
  for (let at = start; at < start + shift; at++) bytes[at] = BLANK;
  return end + shift;
}

/** Ends the line that began at `out.end`, without its trailing blanks. */
export function endLine(out: RowBuffer, end: number): void {
  end = withoutBlanks(out, end);
  out.bytes[end] = LF;
  out.end = end + 1;
}

function withoutBlanks({ bytes, end: start }: RowBuffer, end: number): number {
  while (end > start && bytes[end - 1] === BLANK) end--;
  return end;
}

/** Turns lines of UTF-8 into fixed records in a code page. */
export class FixedLines {
  /** The byte of each character, or -1. */
  private readonly byteOf = new Int16Array(1 << 16).fill(-1);
  private readonly page: string;
  private readonly length: number;

  constructor(page: string, characters: string, length: number) {
    this.page = page;
    this.length = length;
    for (let byte = 0; byte < 256; byte++) this.byteOf[characters.charCodeAt(byte)] = byte;
    // U+FFFD stands for every byte that has no character, so it cannot be converted back.
    this.byteOf[0xfffd] = -1;
  }

  /** Converts, in place, the line that began at `out.end`. A whole record must be reserved. */
  endLine(out: RowBuffer, end: number): void {
    const { bytes, end: start } = out;
    end = withoutBlanks(out, end);
    let written = start;
    for (let at = start; at < end;) {
      let code = bytes[at++];
      if (code >= 0x80) {
        const more = Math.clz32(~code << 24) - 1;
        code &= 0x3f >> more;
        for (let i = 0; i < more; i++) code = (code << 6) | (bytes[at++] & 0x3f);
      }
      if (code > 0xffff || this.byteOf[code] < 0) throw this.lacks(code);
      bytes[written++] = this.byteOf[code];
    }
    if (written - start > this.length) {
      throw new JobError(
        `a line of ${written - start} characters does not fit a record of ${this.length} bytes`,
      );
    }
    out.end = start + this.length;
    bytes.fill(this.byteOf[BLANK], written, out.end);
  }

  private lacks(code: number): JobError {
    const character = String.fromCodePoint(code);
    return new JobError(
      `FB output is in ${this.page}, which has no "${character}" (${codePoint(character)})`,
      ["leave out the column or text that holds it, or drop FB to write UTF-8"],
    );
  }
}
