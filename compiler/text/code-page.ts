/** A single-byte code page. Each page has a single object, so `===` compares them. */
export interface CodePage {
  /** The canonical spelling, such as `cp037` or `windows-1252`. */
  readonly name: string;
  readonly isEbcdic: boolean;
  /** The byte that encodes a space. */
  readonly blank: number;
  /** The character for each of the 256 bytes. It is U+FFFD where the page defines none. */
  readonly characters: string;
  /** Returns the byte that encodes a character, or undefined if the page lacks it. */
  byteOf(character: string): number | undefined;
}
