// Writes JSON keys and values.

import type { RowBuffer } from "../core/row-buffer.ts";
import { CONTROLS } from "./alphabet.ts";

const QUOTE = 0x22;
/** The letters of `null`, with the first in the high byte. */
const NULL = 0x6e756c6c;

/** Spells text for the inside of a JSON string, with every kind of control character escaped. */
export function jsonSpelling(text: string): string {
  return JSON.stringify(text)
    .slice(1, -1)
    .replace(CONTROLS, (control) => `\\u${control.charCodeAt(0).toString(16).padStart(4, "0")}`);
}

/** All that comes before a value, such as `,"COST":`, ready to be written a word at a time. */
export interface JsonKey {
  readonly words: Int32Array;
  readonly size: number;
}

export function jsonKeyText(name: string, index: number): string {
  return `${index === 0 ? "{" : ","}"${jsonSpelling(name)}":`;
}

export function jsonKeys(names: readonly string[]): JsonKey[] {
  return names.map((name, index) => {
    const bytes = Buffer.from(`${jsonKeyText(name, index)}   `);
    const words = new Int32Array(bytes.length >> 2).map((_, i) => bytes.readInt32LE(4 * i));
    return { words, size: bytes.length - 3 };
  });
}

export function jsonKey(out: RowBuffer, end: number, { words, size }: JsonKey): number {
  const { view } = out;
  for (let i = 0; i < words.length; i++) view.setInt32((end + (i << 2)) | 0, words[i], true);
  return end + size;
}

export function jsonNull(out: RowBuffer, end: number): number {
  out.view.setInt32(end, NULL);
  return end + 4;
}

/** Puts quotes around the text that was written from `start + 1` to `end`. */
export function jsonString(out: RowBuffer, start: number, end: number): number {
  out.bytes[start] = out.bytes[end] = QUOTE;
  return end + 1;
}
