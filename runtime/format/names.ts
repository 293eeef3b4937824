// Checks data set names and volume serials.

import type { Batch, FieldInfo } from "../core/batch.ts";
import type { RowBuffer } from "../core/row-buffer.ts";
import { isNameLetter } from "../values/text/national.ts";
import { templateSpelling, type Alphabet } from "./alphabet.ts";
import { textValue } from "./objects.ts";
import { trimmedSize } from "./padding.ts";
import { putString, putTrimmed } from "./text.ts";

// The classes of a name's bytes. Any other byte is 0.
const LETTER = 1;
const DIGIT_OR_HYPHEN = 2;
const PERIOD = 3;

export const LONGEST_NAMES = { DSNAME: 44, VOLSER: 6 };
const LONGEST_QUALIFIER = 8;

/** The rule for a data set name or a volume serial, in one code page. */
export class NameRule {
  private readonly kind: "DSNAME" | "VOLSER";
  private readonly characters: string;
  private readonly blank: number;
  private readonly classes: Uint8Array;

  constructor(kind: "DSNAME" | "VOLSER", characters: string) {
    this.kind = kind;
    this.characters = characters;
    this.blank = characters.indexOf(" ");
    this.classes = Uint8Array.from(characters, (character, byte) => {
      if (isNameLetter(byte, characters)) return LETTER;
      return /[-0-9]/.test(character) ? DIGIT_OR_HYPHEN : character === "." ? PERIOD : 0;
    });
  }

  accepts(view: DataView, at: number, length: number): boolean {
    const end = at + trimmedSize(view, at, length, this.blank);
    return this.kind === "DSNAME" ? this.isDsname(view, at, end) : this.isVolser(view, at, end);
  }

  /** Reports the field at `at`, which the rule does not accept, as an invalid value. */
  refuse(rows: Batch, at: number, field: FieldInfo, isNull = false): void {
    if (isNull) {
      rows.invalid({ ...field, problem: `${field.name} is NULL, which is no ${field.type}` }, at);
    } else {
      const text = templateSpelling(textValue(rows.view, at, field.length, this.characters));
      rows.invalid({ ...field, type: `${field.type}: it reads '${text}'` }, at);
    }
  }

  /**
   * Writes a valid name, or else `?`. Writing nothing would make the next word pass for the name.
   */
  put(out: RowBuffer, end: number, view: DataView, at: number, length: number, alphabet: Alphabet) {
    return this.accepts(view, at, length)
      ? putTrimmed(out, end, view, at, length, alphabet)
      : putString(out, end, "?");
  }

  private isDsname(view: DataView, at: number, end: number): boolean {
    if (end - at > LONGEST_NAMES.DSNAME) return false;
    let size = 0;
    for (; at < end; at++) {
      const kind = this.classes[view.getUint8(at)];
      if (kind === 0 || (size === 0 && kind !== LETTER)) return false;
      size = kind === PERIOD ? 0 : size + 1;
      if (size > LONGEST_QUALIFIER) return false;
    }
    return size > 0;
  }

  private isVolser(view: DataView, at: number, end: number): boolean {
    if (at === end || end - at > LONGEST_NAMES.VOLSER) return false;
    for (; at < end; at++) {
      const kind = this.classes[view.getUint8(at)];
      if (kind === 0 || kind === PERIOD) return false;
    }
    return true;
  }
}
