/** A single-byte code page. There is one object for each, so `===` compares them. */
export interface CodePage {
  /** The canonical spelling, such as `cp037` or `windows-1252`. */
  readonly name: string;
  readonly isEbcdic: boolean;
  /** The byte of a blank. */
  readonly blank: number;
  /** The character of each of the 256 bytes; U+FFFD where the page has none. */
  readonly characters: string;
  /** The byte of one character, or undefined when the page lacks it. */
  byteOf(character: string): number | undefined;
}
