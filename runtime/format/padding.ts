// Finds trailing blanks.

/**
 * Masks out a blank and X'00'. This works because a blank has just one bit, in EBCDIC and ASCII.
 */
export function textBits(blank: number): number {
  return ~Math.imul(blank, 0x01010101);
}

/** The length of a field without its trailing blanks and X'00'. */
export function trimmedSize(view: DataView, at: number, length: number, blank: number): number {
  const mask = textBits(blank);
  let size = length;
  for (; size >= 4; size = (size - 4) | 0) {
    const word = view.getInt32((at + size - 4) | 0, true) & mask;
    if (word !== 0) return size - (Math.clz32(word) >> 3);
  }
  const first = view.getInt32(at, true) & mask & ((1 << (size << 3)) - 1);
  return 4 - (Math.clz32(first) >> 3);
}
