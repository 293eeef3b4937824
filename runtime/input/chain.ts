import { Misfit } from "./faults.ts";
import type { Recfm } from "./source.ts";

export const RECORD_LIMIT = 16 << 20;
/** The length of an RDW, of a BDW and of the other framings' headers. */
export const HEADER = 4;
export const EXTENDED_BLOCK = 0x80000000;

// Byte 2 of an RDW has two bits: whether a segment follows this one, and whether one precedes it.
export const IS_CONTINUED = 0x100;
const CONTINUES = 0x200;

/** Is told where a record's parts are. */
export interface Visitor {
  block(at: number): void;
  segment(start: number, length: number): void;
}

/** Follows the length words of variable records, through blocks and spanned segments. */
export class Chain {
  /** The bytes of the current block that follow the last record. */
  blockLeft = 0;
  /** Of the last record: the length of its data, and in how many segments that lies. */
  length = 0;
  segments = 0;
  private blockLeftBefore = 0;
  private readonly recfm: Recfm;

  constructor(recfm: Recfm) {
    this.recfm = recfm;
  }

  /** The end of the record at `from`, or -1 if it runs past `end`. Throws a `Misfit`. */
  next(view: DataView, from: number, end: number, visitor?: Visitor): number {
    const isBlocked = this.recfm === "BDW";
    const canSpan = isBlocked || this.recfm === "V";
    let { blockLeft } = this;
    let length = 0;
    let segments = 0;
    for (let at = from; at + HEADER <= end;) {
      const word = view.getInt32(at);
      if (isBlocked && blockLeft === 0) {
        blockLeft = blockLength(word, at) - HEADER;
        visitor?.block(at);
        at += HEADER;
        continue;
      }
      const size = canSpan ? segmentLength(word, segments, at) : this.recordLength(word);
      length += size;
      if (length > RECORD_LIMIT || at - from > 2 * RECORD_LIMIT) throw tooLong(length, at);
      if (isBlocked && (blockLeft -= HEADER + size) < 0) throw outOfBlock(word, blockLeft, at);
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
    if (at < end) {
      const problem = `the file ends ${end - at} bytes into the record or its spanned segments`;
      throw new Misfit(problem, at);
    }
    if (this.blockLeft > 0) {
      throw new Misfit(`the file ends ${this.blockLeft} bytes before its last block does`, at);
    }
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

function segmentLength(word: number, segmentsBefore: number, at: number): number {
  if (!isRdw(word)) throw badRdw(word, at);
  if (segmentsBefore > 0 !== (word & CONTINUES) > 0) throw outOfOrder(segmentsBefore, at);
  return (word >>> 16) - HEADER;
}

function blockLength(word: number, at: number): number {
  const length = word < 0 ? word & ~EXTENDED_BLOCK : word & 0xffff ? 0 : word >>> 16;
  if (length < 2 * HEADER) throw new Misfit(`${hexOf(word)} is not a valid BDW`, at);
  return length;
}

function badRdw(word: number, at: number): Misfit {
  const why = word >>> 16 < HEADER ? "its length is less than 4" : "its reserved bits are not zero";
  return new Misfit(`${hexOf(word)} is not a valid RDW: ${why}`, at);
}

function outOfOrder(segmentsBefore: number, at: number): Misfit {
  return new Misfit(`a spanned record lacks its ${segmentsBefore ? "last" : "first"} segment`, at);
}

function outOfBlock(word: number, blockLeft: number, at: number): Misfit {
  return new Misfit(`the RDW ${hexOf(word)} runs ${-blockLeft} bytes past its block's end`, at);
}

function tooLong(length: number, at: number): Misfit {
  const claim = length > RECORD_LIMIT ? `it claims ${length} bytes, which is` : "its segments are";
  return new Misfit(`${claim} past the limit of 16 MiB for a record`, at);
}

function hexOf(word: number): string {
  return `X'${(word >>> 0).toString(16).toUpperCase().padStart(8, "0")}'`;
}
