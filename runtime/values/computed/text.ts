// Computed text.
// A value is a range of some buffer, most often the record's own. Each place in generated code that
// computes text has one `Text`, which it uses again for every row.

import { SLACK } from "../../core/batch.ts";
import { borrowers } from "../../core/borrowers.ts";
import { JobError } from "../../core/errors.ts";
import { copyWords, hexView, textEnd } from "../text/bytes.ts";

/** The most bytes that computed text can have. */
export const MAX_TEXT_LENGTH = 16 * 1024 * 1024;

/** A single-byte code page, or UTF-8. */
export class Charset {
  /** The character of each byte. For UTF-8, only the first 128 count. */
  readonly characters: string;
  readonly isUtf8: boolean;
  /** The byte of each ASCII character. */
  readonly ascii: Uint8Array;
  readonly blank: number;

  constructor(characters: string, isUtf8 = false) {
    this.characters = characters;
    this.isUtf8 = isUtf8;
    this.ascii = new Uint8Array(128).map((_, code) =>
      characters.indexOf(String.fromCharCode(code)),
    );
    this.blank = characters.indexOf(" ");
  }
}

export class Text {
  readonly charset: Charset;
  view: DataView;
  at = 0;
  /** It is -1 for NULL. */
  length = -1;
  /** Room for a value that is no range of another. */
  private room: DataView;

  constructor(charset: Charset, hex?: string) {
    this.charset = charset;
    this.view = this.room = hexView(hex ?? "");
    if (hex === undefined) borrowers.push(this);
    else this.length = hex.length / 2;
  }

  letGo(): void {
    this.view = this.room;
  }

  /** Makes this a range of a buffer. */
  point(view: DataView, at: number, length: number): this {
    this.view = view;
    this.at = at;
    this.length = length;
    return this;
  }

  toNull(): this {
    this.length = -1;
    return this;
  }

  /** Makes this empty, and ready to grow. */
  clear(): this {
    return this.point(this.room, 0, 0);
  }

  /** Makes cleared text longer, and gives the index of the first new byte. */
  grow(more: number): number {
    const start = this.length;
    this.length += more;
    if (this.length + SLACK > this.room.byteLength) this.enlarge();
    return start;
  }

  push(byte: number): void {
    const at = this.grow(1);
    this.view.setUint8(at, byte);
  }

  private enlarge(): void {
    if (this.length > MAX_TEXT_LENGTH) throw new JobError("computed text is longer than 16 MiB");
    const bytes = new Uint8Array(2 * this.length + SLACK);
    bytes.set(new Uint8Array(this.room.buffer));
    this.view = this.room = new DataView(bytes.buffer);
  }
}

/** Where text ends, without its trailing blanks and X'00'. */
export function trimmedEnd({ view, at, length, charset: { blank } }: Text): number {
  let end = textEnd(view, at, length, blank);
  while (end > at && view.getUint8(end - 1) === 0) end = textEnd(view, at, end - 1 - at, blank);
  return end;
}

/** A field as it enters a function. */
export function fieldText(out: Text, view: DataView, at: number, length: number): Text {
  out.point(view, at, length).length = trimmedEnd(out) - at;
  return out;
}

/** The same bytes as text of another charset. */
export function retyped(out: Text, { view, at, length }: Text, trims: boolean): Text {
  return trims && length > 0 ? fieldText(out, view, at, length) : out.point(view, at, length);
}

/** Adds a range of bytes to cleared text. */
export function appendBytes(out: Text, view: DataView, at: number, length: number): Text {
  const start = out.grow(length);
  copyWords(view, at, out.view, start, length);
  return out;
}

/** Adds text to cleared text. If either is NULL, the result is. */
export function append(out: Text, { view, at, length }: Text): Text {
  return out.length < 0 || length < 0 ? out.toNull() : appendBytes(out, view, at, length);
}

/** Adds ASCII characters to cleared text. */
export function appendAscii(out: Text, ascii: string): Text {
  for (let index = 0; index < ascii.length; index++)
    out.push(out.charset.ascii[ascii.charCodeAt(index)]);
  return out;
}

export function appendUtf8(out: Text, code: number): void {
  if (code < 0x80) return out.push(code);
  const more = code < 0x800 ? 1 : code < 0x10000 ? 2 : 3;
  out.push((0xff80 >> more) | (code >> (6 * more)));
  for (let shift = 6 * (more - 1); shift >= 0; shift -= 6)
    out.push(0x80 | ((code >> shift) & 0x3f));
}

export function toUtf8(out: Text, { view, at, length, charset }: Text): Text {
  if (length < 0) return out.toNull();
  out.clear();
  for (let index = at; index < at + length; index++) {
    appendUtf8(out, charset.characters.charCodeAt(view.getUint8(index)));
  }
  return out;
}

/** The text as a string. This is slow, and only for messages and rare values. */
export function stringOf({ view, at, length, charset }: Text): string {
  const bytes = Buffer.from(view.buffer, view.byteOffset + at, length);
  if (charset.isUtf8) return bytes.toString();
  return Array.from(bytes, (byte) => charset.characters[byte]).join("");
}

/** Holds computed text as a field would, padded with blanks, for keys and for output. */
export class TextSlot {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** How many bytes the text has. */
  used = 0;
  private readonly expression: string;

  constructor(length: number, blank: number, expression: string) {
    this.bytes = new Uint8Array(length + SLACK).fill(blank);
    this.view = new DataView(this.bytes.buffer);
    this.expression = expression;
  }

  /** Gives false for NULL. */
  hold({ view, at, length, charset }: Text): boolean {
    if (length < 0) return false;
    const { bytes } = this;
    if (length > bytes.length - SLACK) this.overflow(length);
    copyWords(view, at, this.view, 0, length);
    const dirty = Math.max(this.used, length + 3);
    for (let index = length; index < dirty; index++) bytes[index] = charset.blank;
    this.used = length;
    return true;
  }

  private overflow(length: number): never {
    const room = this.bytes.length - SLACK;
    throw new JobError(`${this.expression} has ${length} bytes, and its column holds ${room}`, [
      `give it a length, as in CAST(... AS VARCHAR(${length}))`,
    ]);
  }
}
