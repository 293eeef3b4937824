// Translates between code pages.

/** For each byte of one code page, the same character's byte in another; 256 where it has none. */
export type Translation = readonly number[];

const LACKING = 256;

/** Translates text into `to`. False when a character has no byte there. */
export function translate(
  from: Uint8Array,
  at: number,
  length: number,
  translation: Translation,
  to: DataView,
  toAt: number,
): boolean {
  let seen = 0;
  for (let done = 0; done < length; done++) {
    const byte = translation[from[at + done]];
    to.setUint8(toAt + done, byte);
    seen |= byte;
  }
  return seen < LACKING;
}

/** Compares text with text of another code page. A character that has no translation sorts last. */
export function compareTranslated(
  a: Uint8Array,
  aAt: number,
  aLength: number,
  b: Uint8Array,
  bAt: number,
  bLength: number,
  translation: Translation,
  blank: number,
): number {
  for (let done = 0; done < Math.max(aLength, bLength); done++) {
    const x = done < aLength ? a[aAt + done] : blank;
    const y = done < bLength ? translation[b[bAt + done]] : blank;
    if (x !== y) return x - y;
  }
  return 0;
}
