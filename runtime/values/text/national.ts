// The letters of a name.

/** Whether a byte is A to Z or a national character, which each EBCDIC page shows in its own way. */
export function isNameLetter(byte: number, characters: string): boolean {
  const isEbcdic = characters[0x40] === " ";
  const national = isEbcdic ? [0x7c, 0x7b, 0x5b] : [0x40, 0x23, 0x24];
  return national.includes(byte) || /[A-Z]/.test(characters[byte]);
}
