// Numeric-edited fields.

import type { Batch, FieldInfo } from "../../core/batch.ts";
import { addExact, scaleUp, type Exact } from "./exact.ts";
import { isEmpty, nullOrInvalid } from "../invalid.ts";
import { MINUS, overpunchedDigit } from "./zoned.ts";

export interface EditedStyle {
  /** The picture, a symbol for each byte. `s` is a digit with an overpunched sign. */
  readonly symbols: string;
  /** The character of each byte, with `.` for the decimal point. */
  readonly characters: string;
  /** How many digits the picture has in all, and after its real point. */
  readonly digits: number;
  readonly decimals: number;
  /** Whether a V or P scales it, so that its digits must end where the picture's do. */
  readonly isScaled?: boolean;
  readonly blankIsZero?: boolean;
}

/** A number that was edited for printing, read from its text. */
export function edited(rows: Batch, at: number, style: EditedStyle, field?: FieldInfo): Exact {
  const { bytes } = rows;
  if (isEmpty(bytes, at, style.symbols.length, style.characters.indexOf(" "))) {
    return style.blankIsZero && bytes[at] !== 0 ? 0 : NaN;
  }
  const value = readText(bytes, at, style);
  return value === value ? value : nullOrInvalid(rows, at, field);
}

/** Swaps the period and the comma, for DECIMAL-POINT IS COMMA. */
export function withDecimalComma(characters: string): string {
  return characters.replace(/[.,]/g, (mark) => (mark === "." ? "," : "."));
}

function readText(bytes: Uint8Array, at: number, style: EditedStyle): Exact {
  const { symbols, characters } = style;
  let value: Exact = 0;
  let digits = 0;
  let decimals = -1;
  let signs = 0;
  let isNegative = false;
  let hasEnded = false;
  let hasStars = false;
  for (let index = 0; index < symbols.length; index++) {
    const symbol = symbols[index];
    const character = characters[bytes[at + index]];
    let digit = character >= "0" && character <= "9" ? character.charCodeAt(0) & 15 : -1;
    if (symbol === "s" && character !== " ") {
      digit = overpunchedDigit(bytes[at + index], characters[0x30] === "0");
      if (digit >= MINUS) isNegative = ++signs > 0;
    }
    const hasBegun = digits > 0 || decimals >= 0;
    if (digit >= 0) {
      if (hasEnded) return NaN;
      value = addExact(scaleUp(value, 1), digit & 15);
      digits++;
      if (decimals >= 0) decimals++;
    } else if (character === ".") {
      if (decimals >= 0 || hasEnded) return NaN;
      decimals = 0;
    } else if (character === "*" && digits === 0) {
      hasStars = true;
    } else if (!isInserted(character, symbol)) {
      if (style.isScaled && hasBegun && "9Z*".includes(symbol)) return NaN;
      const pair = character + characters[bytes[at + index + 1]];
      const isCredit = index + 1 < symbols.length && (pair === "CR" || pair === "DB");
      if (isCredit || character === "-" || character === "+") {
        signs++;
        isNegative = character !== "+";
        if (isCredit) index++;
      } else if (character !== " " && !isCurrency(character, bytes[at + index], symbols)) {
        return NaN;
      }
      hasEnded = hasBegun;
    }
  }
  if (signs > 1 || decimals > style.decimals || (digits === 0 && !hasStars && decimals < 0)) {
    return NaN;
  }
  // Without its point, 1234 could be 1234.00 or 12.34.
  if (decimals < 0 && style.decimals > 0 && value !== 0) return NaN;
  value = scaleUp(value, style.decimals - Math.max(decimals, 0));
  if (value >= scaleUp(1, style.digits)) return NaN;
  return isNegative && value !== 0 ? -value : value;
}

function isInserted(character: string, symbol: string): boolean {
  return symbol === "B" ? character === " " : character === symbol && ",/".includes(symbol);
}

/** COBOL's `$` is X'5B', which national code pages show as other characters. */
function isCurrency(character: string, byte: number, symbols: string): boolean {
  return symbols.includes("$") && (byte === 0x5b || "$£¥€¤".includes(character));
}
