// Converts between computed text and numbers or times.
// Each function gives NULL for NULL.

import { absolute } from "../numbers/arithmetic.ts";
import { type Exact, exact, NARROW_DIGITS, scaleUp } from "../numbers/exact.ts";
import { decimalFromText } from "../parse.ts";
import { LENIENT, type Site } from "../site.ts";
import { appendAscii, stringOf, type Text } from "./text.ts";

const MOST_SHOWN = 60;

/** Reports text that cannot be converted. */
export function failOn(text: Text, reason: string, site: Site): number {
  if (site === LENIENT) return NaN;
  const whole = stringOf(text);
  const start = whole.length > MOST_SHOWN ? `${whole.slice(0, MOST_SHOWN)}...` : whole;
  return site.fail(`meets '${start.replace(/\p{C}/gu, ".")}', ${reason}`);
}

/** Adds an integer that is not negative to cleared text, with at least `least` digits. */
export function appendDigits(out: Text, value: number, least: number): void {
  let count = 1;
  for (let limit = 10; limit <= value || count < least; limit *= 10) count++;
  const start = out.grow(count);
  const zero = out.charset.ascii[0x30];
  for (let index = start + count - 1; index >= start; index--) {
    const rest = Math.floor(value / 10);
    out.view.setUint8(index, zero + value - 10 * rest);
    value = rest;
  }
}

export function textOfDecimal(out: Text, value: Exact, scale: number): Text {
  if (value !== value) return out.toNull();
  appendAscii(out.clear(), value < 0 ? "-" : "");
  if (typeof value === "number") appendDigits(out, Math.abs(value), scale + 1);
  else appendAscii(out, String(absolute(value)).padStart(scale + 1, "0"));
  if (scale === 0) return out;
  const end = out.grow(1);
  const { view } = out;
  for (let index = end; index > end - scale; index--)
    view.setUint8(index, view.getUint8(index - 1));
  view.setUint8(end - scale, out.charset.ascii[0x2e]);
  return out;
}

/** A value as `spell` writes it, which must be in ASCII. */
export function textOfValue<Value extends Exact, Style extends unknown[]>(
  out: Text,
  value: Value,
  spell: (value: Value, ...style: Style) => string,
  ...style: Style
): Text {
  return value !== value ? out.toNull() : appendAscii(out.clear(), spell(value, ...style));
}

/** IS NUMERIC. */
export function hasOnlyDigits({ view, at, length, charset }: Text): boolean {
  for (let index = at; index < at + length; index++)
    if ((view.getUint8(index) ^ charset.ascii[0x30]) > 9) return false;
  return length > 0;
}

export function decimalOfText(text: Text, scale: number, site: Site): Exact {
  const { view, at, length, charset } = text;
  if (length < 0) return NaN;
  // Plain digits are by far the commonest, and need no string.
  let value = length > 0 && length <= NARROW_DIGITS ? 0 : NaN;
  for (let index = at; index < at + length && value === value; index++) {
    const digit = view.getUint8(index) ^ charset.ascii[0x30];
    value = digit > 9 ? NaN : value * 10 + digit;
  }
  if (value === value) return scaleUp(value, scale);
  const parsed = decimalFromText(stringOf(text), scale);
  return parsed === undefined ? failOn(text, "which is no number", site) : exact(parsed);
}

/** A value as `parse` reads it. `what` names its type. */
export function valueOfText<Value extends Exact>(
  text: Text,
  parse: (text: string, scale: number) => Value | undefined,
  scale: number,
  what: string,
  site: Site,
): Value | number {
  if (text.length < 0) return NaN;
  return parse(stringOf(text), scale) ?? failOn(text, `which is no ${what}`, site);
}
