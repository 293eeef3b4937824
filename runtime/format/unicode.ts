// Writes text that is held as UTF-8.

import { CONTROLS, PairAlphabet, type Special } from "./alphabet.ts";
import { trimmedSize } from "./padding.ts";

const BLANK = 0x20;
const ASCII_SIZE = 0x80;

/** The alphabet of UTF-8 text. Its tables serve for ASCII, and other characters are copied. */
export class UnicodeAlphabet extends PairAlphabet {
  private readonly spell: (text: string) => string;

  constructor(spell: (text: string) => string, special?: Special) {
    const ascii = String.fromCharCode(...Array(ASCII_SIZE).keys());
    super(ascii.padEnd(256, "\ufffd"), spell, special);
    this.spell = spell;
  }

  override putSpelt(target: DataView, end: number, view: DataView, at: number, size: number) {
    for (const stop = at + size; at < stop;) {
      let next = at;
      while (next < stop && view.getUint8(next) < ASCII_SIZE) next++;
      end = super.putSpelt(target, end, view, at, next - at);
      if (next === stop) break;
      const length = plainLength(view, next, stop);
      if (length === 0) return this.putDecoded(target, end, textIn(view, next, stop - next));
      target.setInt32(end, view.getInt32(next, true), true);
      end += length;
      at = next + length;
    }
    return end;
  }

  private putDecoded(target: DataView, end: number, text: string): number {
    return end + Buffer.from(target.buffer, target.byteOffset + end).write(this.spell(text));
  }
}

/** The size of a well-formed character of two or three bytes that needs no spelling, or else 0. */
function plainLength(view: DataView, at: number, stop: number): number {
  const word = view.getInt32(at);
  const isPair = (word & 0xe0c00000) >>> 0 === 0xc0800000;
  if (!isPair && (word & 0xf0c0c000) >>> 0 !== 0xe0808000) return 0;
  const length = isPair ? 2 : 3;
  const firstTwo = ((word >>> 18) & (isPair ? 0x7c0 : 0x3c0)) | ((word >>> 16) & 0x3f);
  const code = isPair ? firstTwo : (firstTwo << 6) | ((word >>> 8) & 0x3f);
  const isWellFormed = code >= (isPair ? 0x80 : 0x800) && (code < 0xd800 || code > 0xdfff);
  return isWellFormed && at + length <= stop && !isControl(code) ? length : 0;
}

let controls: Set<number> | undefined;
/** No character that `CONTROLS` matches comes after these. */
const CONTROLS_END = 0x2070;

function isControl(code: number): boolean {
  if (code >= CONTROLS_END) return false;
  controls ??= new Set(
    Array.from(
      String.fromCharCode(...Array(CONTROLS_END).keys()).matchAll(CONTROLS),
      ({ index }) => index,
    ),
  );
  return controls.has(code);
}

/** The text as a library gives it. */
export function unicodeValue(view: DataView, at: number, length: number): string {
  return textIn(view, at, trimmedSize(view, at, length, BLANK));
}

function textIn(view: DataView, at: number, size: number): string {
  return Buffer.from(view.buffer, view.byteOffset + at, size).toString();
}
