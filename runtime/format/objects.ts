// Turns fields into JavaScript values.

import type { Exact } from "../values/numbers/exact.ts";
import { timestampText, timeText } from "../values/times.ts";
import { dateText } from "./dates.ts";
import { trimmedSize } from "./padding.ts";

/** `characters` are those of the code page's 256 bytes. */
export function textValue(view: DataView, at: number, length: number, characters: string): string {
  const size = trimmedSize(view, at, length, characters.indexOf(" "));
  const units = Buffer.allocUnsafe(2 * size);
  for (let i = 0; i < size; i++) {
    const code = characters.charCodeAt(view.getUint8(at + i));
    units[2 * i] = code;
    units[2 * i + 1] = code >> 8;
  }
  return units.toString("utf16le");
}

export function hexValue(view: DataView, at: number, length: number): string {
  return Buffer.from(view.buffer, view.byteOffset + at, length)
    .toString("hex")
    .toUpperCase();
}

export function dateValue(date: number): string | null {
  return date > 0 ? dateText(date, "YYYY-MM-DD") : null;
}

export function timeValue(value: number, scale: number, trimsZeros = false): string | null {
  return value === value ? timeText(value, scale, trimsZeros) : null;
}

export function timestampValue(value: Exact, scale: number, trimsZeros = false): string | null {
  return value === value ? timestampText(value, scale, trimsZeros) : null;
}
