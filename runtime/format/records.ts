// Writes binary records.

import type { Batch } from "../core/batch.ts";
import type { RowBuffer } from "../core/row-buffer.ts";
import type { Exact } from "../values/numbers/exact.ts";
import { ibmFloatBits } from "../values/numbers/float.ts";
import { copyWords } from "../values/text/bytes.ts";

/** From this length on, a native copy saves more time than making its typed array takes. */
const NATIVE_COPY = 320;

export function copyRecord(out: RowBuffer, view: DataView, at: number, length: number): void {
  if (length >= NATIVE_COPY) {
    return out.append(new Uint8Array(view.buffer, view.byteOffset + at, length));
  }
  const end = out.reserve(length);
  copyWords(view, at, out.view, end, length);
  out.end = end + length;
}

/** Whether a variable record fits a fixed one. A longer one is invalid, and is never truncated. */
export function fitsOutput(rows: Batch, length: number, room: number): boolean {
  if (length <= room) return true;
  const problem = `the record has ${length} bytes, but FB output has room for ${room}`;
  const hint = `lengthen the layout to the longest record, with a FILLER, or leave out FB`;
  rows.invalid({ name: "RECORD", offset: 0, length: 0, type: "record", problem, hint }, 0);
  return false;
}

/** The short form is the first half of the long one. */
export function storeIbmFloat(out: RowBuffer, at: number, length: number, value: number): void {
  const bits = ibmFloatBits(value);
  if (length === 8) out.view.setBigUint64(at, bits);
  else out.view.setUint32(at, Number(bits >> 32n));
}

/** Stores a packed decimal in `length` bytes, which its type makes enough. */
export function storePacked(out: RowBuffer, at: number, length: number, value: Exact): void {
  const { bytes } = out;
  const sign = value < 0 ? 0xd : 0xc;
  if (typeof value === "bigint") {
    const digits = `${value < 0 ? -value : value}${sign.toString(16)}`;
    bytes.set(Buffer.from(digits.padStart(2 * length, "0"), "hex"), at);
    return;
  }
  const size = Math.abs(value);
  let rest = Math.floor(size / 10);
  bytes[at + length - 1] = ((size - rest * 10) << 4) | sign;
  for (let i = at + length - 2; i >= at; i--) {
    const higher = Math.floor(rest / 100);
    const pair = (rest - higher * 100) | 0;
    bytes[i] = pair + 6 * ((pair / 10) | 0);
    rest = higher;
  }
}
