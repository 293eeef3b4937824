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

const ASCII_SIZE = 0x80;

/**
 * Stands for the page of text that is held as UTF-8. Only its ASCII characters are single bytes,
 * so `characters` and `byteOf` know no others.
 */
export const UNICODE: CodePage = {
  name: "utf-8",
  isEbcdic: false,
  blank: 0x20,
  characters: String.fromCharCode(...Array(ASCII_SIZE).keys()).padEnd(256, "\ufffd"),
  byteOf(character) {
    const code = character.charCodeAt(0);
    return character.length === 1 && code < ASCII_SIZE ? code : undefined;
  },
};
