/** Marks a byte that is more than one plain ASCII character in the output. */
const CARE = 0x80;
const CARE_BITS = 0x80808080 | 0;
/** Room for the longest spelling, such as `\u0000`, with its length in the last byte. */
const SPELLING_SIZE = 8;

/** What could end a line, move a terminal's cursor, or change the order in which text is shown. */
export const CONTROLS = /[\p{Cc}\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]/gu;

/** How one output form writes the 256 bytes of one code page. */
export class Alphabet {
  /** The byte of a blank. */
  readonly blank: number;
  /** For any two bytes, their two ASCII characters or `CARE`. */
  private readonly pairs: Uint16Array;
  private readonly spellings = new DataView(new ArrayBuffer(256 * SPELLING_SIZE));

  /** The characters in `special` are never plain, even where they are spelt as themselves. */
  constructor(characters: string, spell: (character: string) => string, special = "") {
    this.blank = characters.indexOf(" ");
    const spellings = Buffer.from(this.spellings.buffer);
    const singles = new Uint8Array(256);
    for (let byte = 0, at = 0; byte < 256; byte++, at += SPELLING_SIZE) {
      const size = spellings.write(spell(characters[byte]), at);
      spellings[at + SPELLING_SIZE - 1] = size;
      singles[byte] = size === 1 && !special.includes(characters[byte]) ? spellings[at] : CARE;
    }
    this.pairs = pairsOf(singles);
  }

  /** Writes a byte for each of `size` bytes. False if some need `putSpelt` instead. */
  putPlain(target: DataView, end: number, view: DataView, at: number, size: number): boolean {
    const { pairs } = this;
    let seen = 0;
    let word = 0;
    for (let i = 0; i < size; i = (i + 4) | 0) {
      seen |= word;
      const stored = view.getInt32((at + i) | 0, true);
      word = pairs[stored & 0xffff] | (pairs[stored >>> 16] << 16);
      target.setInt32((end + i) | 0, word, true);
    }
    // The last word may reach past the text: those bytes are shifted out.
    return ((seen | (word << (-size << 3))) & CARE_BITS) === 0;
  }

  /** Writes any bytes, and gives the new end. */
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

/** Rows that would be alike are copied, which is quicker than a cold loop. */
function pairsOf(singles: Uint8Array): Uint16Array {
  const pairs = new Uint16Array(1 << 16);
  for (let second = 0; second < 256; second++) {
    const row = second << 8;
    const alike = singles.indexOf(singles[second]) << 8;
    if (alike < row) pairs.copyWithin(row, alike, alike + 256);
    else for (let i = 0; i < 256; i++) pairs[row + i] = (singles[second] << 8) | singles[i];
  }
  return pairs;
}

/** The characters as they are. */
export function exactAlphabet(characters: string): Alphabet {
  return new Alphabet(characters, (character) => character);
}

/** For people to read: control characters are periods. */
export function shownAlphabet(characters: string): Alphabet {
  return new Alphabet(characters, shown);
}

export function shown(text: string): string {
  return text.replace(CONTROLS, ".");
}
