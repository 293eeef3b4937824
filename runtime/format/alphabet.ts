// From a code page to UTF-8.

import { textBits, trimmedSize } from "./padding.ts";

/** Marks a byte that needs the slow path, since its output is not one plain ASCII character. */
const CARE = 0x80;
/** `CARE` in each byte of a word. */
const CARE_BITS = -0x7f7f7f80;
/** Room for the longest spelling, such as `\u0000`, with its length in the last byte. */
const SPELLING_SIZE = 8;

/** Characters that could end a line, move a terminal's cursor, or reorder the text on display. */
export const CONTROLS = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

/** Characters that need the slow path although they are spelt as themselves. */
export interface Special {
  readonly anywhere: string;
  readonly first: string;
}

/** How one output form spells the 256 bytes of one code page, in UTF-8. */
export class Alphabet {
  readonly blank: number;
  protected readonly spellings = new DataView(new ArrayBuffer(256 * SPELLING_SIZE));

  constructor(characters: string, spell: (character: string) => string) {
    const bytes = Buffer.from(this.spellings.buffer);
    for (let byte = 0, at = 0; byte < 256; byte++, at += SPELLING_SIZE)
      bytes[at + SPELLING_SIZE - 1] = bytes.write(spell(characters[byte]), at);
    this.blank = characters.indexOf(" ");
  }

  /** Writes any bytes, padding included, and gives the new end. */
  putSpelt(target: DataView, end: number, view: DataView, at: number, size: number): number {
    const { spellings } = this;
    for (let i = 0; i < size; i++) {
      const spelling = view.getUint8(at + i) * SPELLING_SIZE;
      const tail = spellings.getInt32(spelling + 4, true);
      target.setInt32(end, spellings.getInt32(spelling, true), true);
      target.setInt32(end + 4, tail, true);
      end += tail >>> 24;
    }
    return end;
  }
}

/** An alphabet that also converts plain ASCII text two bytes at a time. */
export class PairAlphabet extends Alphabet {
  /** For any two bytes, their two ASCII characters or `CARE`. */
  private readonly pairs: Uint16Array;
  /** Holds `CARE` for each byte that needs the slow path when it starts a field. */
  private readonly firsts = new Uint8Array(256);

  constructor(characters: string, spell: (character: string) => string, special?: Special) {
    super(characters, spell);
    const spellings = new Uint8Array(this.spellings.buffer);
    const singles = new Uint8Array(256);
    for (let byte = 0, at = 0; byte < 256; byte++, at += SPELLING_SIZE) {
      const isPlain = spellings[at + SPELLING_SIZE - 1] === 1;
      singles[byte] =
        isPlain && !special?.anywhere.includes(characters[byte]) ? spellings[at] : CARE;
      if (special?.first.includes(characters[byte])) this.firsts[byte] = CARE;
    }
    this.pairs = pairsOf(singles);
  }

  /** Writes a field without its padding and gives the new end, or -1 if the field needs `putSpelt` instead. */
  putPlain(target: DataView, end: number, view: DataView, at: number, length: number): number {
    const size = trimmedSize(view, at, length, this.blank);
    const { pairs } = this;
    let seen = this.firsts[view.getUint8(at)];
    let word = 0;
    for (let i = 0; i < size; i = (i + 4) | 0) {
      seen |= word;
      const stored = view.getInt32((at + i) | 0, true);
      word = pairs[stored & 0xffff] | (pairs[stored >>> 16] << 16);
      target.setInt32((end + i) | 0, word, true);
    }
    // The last word may reach past the text: those bytes are shifted out.
    return ((seen | (word << (-size << 3))) & CARE_BITS) === 0 ? end + size : -1;
  }

  /** Does what `putPlain` does for up to eight bytes, without branching on the text's length. */
  putShort(target: DataView, end: number, view: DataView, at: number, length: number): number {
    const { pairs } = this;
    const text = textBits(this.blank);
    const low = view.getInt32(at, true);
    const high = view.getInt32((at + 4) | 0, true);
    const lowPart = length >= 4 ? -1 : (1 << (length << 3)) - 1;
    const highPart = length <= 4 ? 0 : (-1 >>> (-length << 3)) | 0;
    const lowWord = pairs[low & 0xffff] | (pairs[low >>> 16] << 16);
    const highWord = pairs[high & 0xffff] | (pairs[high >>> 16] << 16);
    const seen = (lowWord & lowPart) | (highWord & highPart) | this.firsts[low & 0xff];
    if ((seen & CARE_BITS) !== 0) return this.putPlain(target, end, view, at, length);
    target.setInt32(end, lowWord, true);
    target.setInt32((end + 4) | 0, highWord, true);
    const lowPadding = Math.clz32(low & lowPart & text) >> 3;
    const highPadding = Math.clz32(high & highPart & text) >> 3;
    // The low word's padding counts only when all four bytes of the high one are padding.
    return (end + 8 - highPadding - (lowPadding & -(highPadding >> 2))) | 0;
  }
}

/**
 * Joining strings is quicker than a loop that V8 has not optimised, and every job waits for this.
 */
function pairsOf(singles: Uint8Array): Uint16Array {
  const characters = [...String.fromCharCode(...singles)];
  const rows = new Map(
    [...new Set(characters)].map((last) => [last, characters.join(last) + last]),
  );
  const pairs = new Uint16Array(1 << 16);
  Buffer.from(pairs.buffer).write(characters.map((last) => rows.get(last)).join(""), "latin1");
  return pairs;
}

/** Leaves the characters as they are. */
export function exactSpelling(text: string): string {
  return text;
}

/** Replaces control characters with periods, for people to read. */
export function shown(text: string): string {
  return text.replace(CONTROLS, ".");
}

/** Replaces control characters with `?` for commands, where a period would make another name. */
export function templateSpelling(text: string): string {
  return text.replace(CONTROLS, "?");
}

/** Spells text for use between single quotes in a command. */
export function quotedSpelling(text: string): string {
  return templateSpelling(text).replaceAll("'", "''");
}
