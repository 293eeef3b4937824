// Writes records as a hex dump.

import type { RowBuffer } from "../core/row-buffer.ts";
import type { Alphabet } from "./alphabet.ts";
import { alignLeft, endLine } from "./lines.ts";
import { putInteger } from "./numbers.ts";
import { hexPair, putHex, putString } from "./text.ts";

const LINE_BYTES = 16;
const GROUP_BYTES = 4;
/** The width of the offset and the hex, each with two blanks after it. */
const HEX_WIDTH = 8 + 2 * LINE_BYTES + LINE_BYTES / GROUP_BYTES + 1;
const LINE_ROOM = HEX_WIDTH + 3 * LINE_BYTES + 3;

export function dumpRecord(
  out: RowBuffer,
  view: DataView,
  at: number,
  length: number,
  number: number,
  alphabet: Alphabet,
): void {
  let end = putString(out, out.reserve(LINE_ROOM), "Record ");
  end = putString(out, putInteger(out, end, number), ", length ");
  endLine(out, putInteger(out, end, length));

  for (let offset = 0; offset < length; offset += LINE_BYTES) {
    const size = Math.min(LINE_BYTES, length - offset);
    const start = out.reserve(LINE_ROOM);
    end = putString(out, putOffset(out, start, offset), "  ");
    for (let i = 0; i < size; i += GROUP_BYTES) {
      end = putHex(out, end, view, at + offset + i, Math.min(GROUP_BYTES, size - i));
      end = putString(out, end, " ");
    }
    end = putString(out, alignLeft(out, start, end, HEX_WIDTH), "|");
    end = alphabet.putSpelt(out.view, end, view, at + offset, size);
    endLine(out, putString(out, end, "|"));
  }
}

/** Writes six hex digits, which are enough for the longest record. */
function putOffset(out: RowBuffer, end: number, offset: number): number {
  for (let shift = 16; shift >= 0; shift -= 8, end += 2) {
    out.view.setUint16(end, hexPair((offset >> shift) & 0xff));
  }
  return end;
}
