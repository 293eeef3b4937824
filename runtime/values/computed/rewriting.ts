// Functions that build new text.
// Each gives NULL if any argument is NULL.

import type { Site } from "../site.ts";
import { bytesOfFirst, characterCount, find } from "./characters.ts";
import { append, appendBytes, appendUtf8, type Charset, stringOf, type Text } from "./text.ts";

/** For each byte, that of the same letter in the other case, if the page has it. */
export function caseTable({ characters }: Charset, isUpper: boolean): Uint8Array {
  return new Uint8Array(256).map((_, byte) => {
    const other = recased(characters[byte], isUpper);
    const found = other === characters[byte] ? -1 : characters.indexOf(other);
    return found < 0 ? byte : found;
  });
}

/** A letter whose other case is two letters, or is longer in UTF-8, stays as it is. */
function recased(character: string, isUpper: boolean): string {
  const other = isUpper ? character.toUpperCase() : character.toLowerCase();
  const isAlike =
    [...other].length === 1 && Buffer.byteLength(other) <= Buffer.byteLength(character);
  return isAlike ? other : character;
}

/** UPPER or LOWER, by a `caseTable`. */
export function changeCase(out: Text, text: Text, table: Uint8Array, isUpper: boolean): Text {
  const { view, at, length } = text;
  if (length < 0) return out.toNull();
  out.clear().grow(length);
  let seen = 0;
  for (let index = 0; index < length; index++) {
    const byte = view.getUint8(at + index);
    out.view.setUint8(index, table[byte]);
    seen |= byte;
  }
  if (seen < 0x80 || !text.charset.isUtf8) return out;
  out.clear();
  for (const letter of stringOf(text))
    appendUtf8(out, recased(letter, isUpper).codePointAt(0) ?? 0);
  return out;
}

export function replace(out: Text, text: Text, old: Text, replacement: Text): Text {
  if (text.length < 0 || old.length < 0 || replacement.length < 0) return out.toNull();
  out.clear();
  let done = 0;
  while (old.length > 0) {
    const found = find(text, done, old.view, old.at, old.length);
    if (found < 0) break;
    append(appendBytes(out, text.view, text.at + done, found - done), replacement);
    done = found + old.length;
  }
  return appendBytes(out, text.view, text.at + done, text.length - done);
}

/** LPAD or RPAD. Text that is longer than `width` is cut. */
export function pad(
  out: Text,
  text: Text,
  width: number,
  filler: Text,
  isOnLeft: boolean,
  site: Site,
): Text {
  if (text.length < 0 || filler.length < 0 || width !== width) return out.toNull();
  let lacking = width - characterCount(text);
  if (lacking <= 0) return out.point(text.view, text.at, bytesOfFirst(text, width));
  if (filler.length === 0) return (site.fail("has nothing to pad with"), out.toNull());
  out.clear();
  if (!isOnLeft) append(out, text);
  for (const each = characterCount(filler); lacking > 0; lacking -= each) {
    appendBytes(out, filler.view, filler.at, bytesOfFirst(filler, lacking));
  }
  return isOnLeft ? append(out, text) : out;
}

const HEX_DIGITS = "0123456789ABCDEF";

export function hexDigits(out: Text, { view, at, length }: Text): Text {
  if (length < 0) return out.toNull();
  const { ascii } = out.clear().charset;
  for (let index = at; index < at + length; index++) {
    out.push(ascii[HEX_DIGITS.charCodeAt(view.getUint8(index) >> 4)]);
    out.push(ascii[HEX_DIGITS.charCodeAt(view.getUint8(index) & 15)]);
  }
  return out;
}
