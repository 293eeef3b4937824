// Pads lines into fixed records.

import type { ReaderSpec } from "../../core/reader.ts";
import { codePoint } from "../../core/wording.ts";
import { FramingError } from "../files/errors.ts";
import type { TextForm, TextMorsel } from "./forms.ts";

/** Makes fixed records of lines, converting those in Unicode to the source's code page. */
export class LineCopier {
  /** The current line, so that a framing error can name its record. */
  row = 0;
  private readonly spec: ReaderSpec;
  private readonly characters: string;
  private readonly blank: number;
  /** For each UTF-16 unit, its byte in the page, or -1. */
  private table: Int16Array | undefined;

  constructor(spec: ReaderSpec, characters: string) {
    this.spec = spec;
    this.characters = characters;
    this.blank = characters.indexOf(" ");
  }

  /**
   * Writes the morsel's lines `from` up to `to` at the start of `out`. `out` has a copy of the
   * morsel's bytes at `rawAt`, so that `copyWithin` can move each line. Throws a `FramingError`.
   */
  pad(morsel: TextMorsel, from: number, to: number, out: Uint8Array, rawAt: number): void {
    const { lrecl, isEbcdic } = this.spec;
    const { bytes, index, details } = morsel;
    const isUnicode = details.form.startsWith("utf");
    const mayBeAscii = details.form === "utf-8" && !isEbcdic;
    const decode = decoderOf(details.form);
    const shift = rawAt - morsel.start;
    out.fill(this.blank, 0, (to - from) * lrecl);
    for (let row = from, at = 0; row < to; row++, at += lrecl) {
      this.row = row;
      const start = index.starts[row];
      const end = start + index.lengths[row];
      if (isUnicode && !(mayBeAscii && isAscii(bytes, start, end))) {
        this.convert(decode(bytes.subarray(start, end), start), start, out, at);
        continue;
      }
      const stop = Math.min(end, start + lrecl);
      if (!this.areBlanks(bytes, stop, end)) throw this.tooLong(end - start, start);
      out.copyWithin(at, start + shift, stop + shift);
    }
  }

  private areBlanks(bytes: Uint8Array, at: number, end: number): boolean {
    while (at < end && bytes[at] === this.blank) at++;
    return at === end;
  }

  private convert(line: string, start: number, out: Uint8Array, at: number): void {
    const table = (this.table ??= tableOf(this.characters));
    for (let column = 0; column < line.length; column++) {
      const byte = table[line.charCodeAt(column)];
      if (byte < 0) return this.convertComposed(line, column, start, out, at);
      if (column < this.spec.lrecl) out[at + column] = byte;
      else if (byte !== this.blank) throw this.tooLong(line.length, start);
    }
  }

  /** A letter and its accent may be stored apart, and have one byte in the page together. */
  private convertComposed(
    line: string,
    column: number,
    start: number,
    out: Uint8Array,
    at: number,
  ) {
    const composed = line.normalize();
    out.fill(this.blank, at, at + this.spec.lrecl);
    if (composed !== line) return this.convert(composed, start, out, at);
    const [character] = line.slice(column, column + 2);
    const code = codePoint(character);
    const named = /\p{C}/u.test(character) ? code : `${character} (${code})`;
    const problem = `the character ${named} in column ${column + 1} is not in ${this.spec.codepage}`;
    throw new FramingError(problem, start, "compile with a --codepage that has it");
  }

  private tooLong(length: number, start: number): FramingError {
    const { lrecl } = this.spec;
    return new FramingError(
      `the line has ${length} characters, but a record holds ${lrecl}`,
      start,
    );
  }
}

function isAscii(bytes: Uint8Array, at: number, end: number): boolean {
  while (at < end && bytes[at] < 0x80) at++;
  return at === end;
}

/** The decoder drops a byte-order mark at a line's start, which concatenated files can have. */
function decoderOf(form: TextForm): (line: Uint8Array, start: number) => string {
  const decoder = new TextDecoder(form.startsWith("utf") ? form : "utf-8", { fatal: true });
  return (line, start) => {
    try {
      return decoder.decode(line);
    } catch {
      const hint = "save the file in one encoding, or compile with the --codepage that it has";
      throw new FramingError(
        `the line is not valid ${form.toUpperCase()}, as others are`,
        start,
        hint,
      );
    }
  };
}

function tableOf(characters: string): Int16Array {
  const table = new Int16Array(1 << 16).fill(-1);
  for (let byte = 255; byte >= 0; byte--) table[characters.charCodeAt(byte)] = byte;
  table[0xfffd] = -1;
  return table;
}
