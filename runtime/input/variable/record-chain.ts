// Follows RDWs and BDWs.

import { FramingError } from "../files/errors.ts";
import type { Recfm } from "../../core/reader.ts";

export const RECORD_LIMIT = 16 << 20;
/** The length of an RDW, of a BDW and of the other framings' headers. */
export const HEADER = 4;
export const EXTENDED_BLOCK = 0x80000000;

// Byte 2 of an RDW has two bits: whether a segment follows this one, and whether one precedes it.
export const IS_CONTINUED = 0x100;
const CONTINUES = 0x200;

/** Receives the positions of a record's blocks and segments. */
export interface Visitor {
  block(at: number): void;
  segment(start: number, length: number): void;
}

/** Gives the message for each way in which a chain can break. */
export type ChainErrors = Record<
  "partialRecord" | "partialBlock" | "badBdw" | "badRdw" | "outOfOrder" | "outOfBlock" | "tooLong",
  (value: number, other?: number) => string
>;

/** Follows the length words of variable records, through blocks and spanned segments. */
export class RecordChain {
  /** The bytes of the current block that follow the last record. */
  blockLeft = 0;
  /** The length of the last record's data, and the number of its segments. */
  length = 0;
  segments = 0;
  private blockLeftBefore = 0;
  private readonly recfm: Recfm;

  private readonly errors?: ChainErrors;

  /** Detection needs only to know that a chain breaks, and so gives no `errors`. */
  constructor(recfm: Recfm, errors?: ChainErrors) {
    this.errors = errors;
    this.recfm = recfm;
  }

  /** The end of the record at `from`, or -1 if it runs past `end`. Throws a `FramingError`. */
  next(view: DataView, from: number, end: number, visitor?: Visitor): number {
    const isBlocked = this.recfm === "BDW";
    const canSpan = isBlocked || this.recfm === "V";
    let { blockLeft } = this;
    let length = 0;
    let segments = 0;
    for (let at = from; at + HEADER <= end;) {
      const word = view.getInt32(at);
      if (isBlocked && blockLeft === 0) {
        blockLeft = (word < 0 ? word & ~EXTENDED_BLOCK : word & 0xffff ? 0 : word >>> 16) - HEADER;
        if (blockLeft < HEADER) this.fail("badBdw", at, word);
        visitor?.block(at);
        at += HEADER;
        continue;
      }
      if (canSpan && !isRdw(word)) this.fail("badRdw", at, word);
      if (canSpan && segments > 0 !== (word & CONTINUES) > 0) this.fail("outOfOrder", at, segments);
      const size = canSpan ? (word >>> 16) - HEADER : this.recordLength(word);
      length += size;
      if (length > RECORD_LIMIT || at - from > 2 * RECORD_LIMIT) this.fail("tooLong", at, length);
      if (isBlocked && (blockLeft -= HEADER + size) < 0)
        this.fail("outOfBlock", at, word, -blockLeft);
      at += HEADER + size;
      if (at > end) break;
      visitor?.segment(at - size, size);
      segments++;
      if (canSpan && word & IS_CONTINUED) continue;
      this.blockLeftBefore = this.blockLeft;
      this.blockLeft = blockLeft;
      this.length = length;
      this.segments = segments;
      return at;
    }
    return -1;
  }

  /** Goes through the last record again. */
  revisit(view: DataView, from: number, end: number, visitor: Visitor): void {
    this.blockLeft = this.blockLeftBefore;
    this.next(view, from, end, visitor);
  }

  /** Throws unless the file may end here, with nothing from `at` to `end`. */
  finish(at: number, end: number): void {
    if (at < end) this.fail("partialRecord", at, end - at);
    if (this.blockLeft > 0) this.fail("partialBlock", at, this.blockLeft);
  }

  private fail(kind: keyof ChainErrors, at: number, value: number, other?: number): never {
    throw new FramingError(this.errors?.[kind](value, other) ?? kind, at);
  }

  private recordLength(word: number): number {
    if (this.recfm === "RECORD") return word >>> 0;
    return this.recfm === "V-LE" ? ((word & 0xff) << 8) | ((word >> 8) & 0xff) : word >>> 16;
  }
}

/** Whether a record's data starts with an RDW for itself, as DCOLLECT's does. */
export function hasOwnRdw(record: Uint8Array): boolean {
  return record[0] * 256 + record[1] === record.length && record[2] === 0 && record[3] === 0;
}

export function isRdw(word: number): boolean {
  return (word & 0xfcff) === 0 && word >>> 16 >= HEADER;
}
