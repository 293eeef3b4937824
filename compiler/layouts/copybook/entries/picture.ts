import { badPicture } from "../../../diagnostics/messages/layouts.ts";
import { MAX_DIGITS, tooManyDigits } from "../../limits.ts";
import type { Token } from "../../parsing/cursor.ts";
import { fail } from "../../parsing/failure.ts";

export type Picture =
  | { readonly kind: "text" | "double-byte" | "utf-8" | "float"; readonly positions: number }
  | NumberPicture;

export interface NumberPicture {
  readonly kind: "plain" | "edited";
  /** The number of character positions. S, V and P take none. */
  readonly positions: number;
  readonly scale: number;
  readonly hasSign: boolean;
  /** The picture with repeats written out, and with `.` as the decimal point. */
  readonly symbols: string;
}

interface Run {
  readonly symbol: string;
  readonly count: number;
}

const SYMBOL = /^(CR|DB|[AXNGUE9SVPZB0/,.+*$-])$/;
/** This allows `MAX_DIGITS` digits with insertion characters between them. */
const MAX_NUMERIC_SYMBOLS = 4 * MAX_DIGITS;

export function parsePicture(token: Token, decimalComma: boolean): Picture {
  const runs = parseRuns(token, decimalComma);
  const total = (pattern: RegExp) =>
    runs.reduce(
      (sum, run) => sum + (pattern.test(run.symbol) ? run.count * run.symbol.length : 0),
      0,
    );
  const positions = total(/[^SVP]/);
  if (positions === 0) reject(token, "it has no place for a character or digit");
  if (total(/[AXNGU]/) > 0) {
    if (total(/[SVP]/) > 0) reject(token, "S, V and P belong only in numbers");
    const kind = total(/[NG]/) ? "double-byte" : total(/U/) ? "utf-8" : "text";
    // In `X(8)..` the first period is a typing error, not a ninth character.
    return { kind, positions: positions - Number(token.text.endsWith(".")) };
  }
  if (total(/E/) > 0) return { kind: "float", positions };
  if (total(/[9Z*$+-]/) === 0) return { kind: "text", positions };
  if (total(/./) > MAX_NUMERIC_SYMBOLS) fail(tooManyDigits(), token.span);
  const symbols = runs.map((run) => run.symbol.repeat(run.count)).join("");
  // Hyphens between digits, as in a telephone number, are not a sign.
  if (/9-+9/.test(symbols)) return { kind: "text", positions };
  const kind = /^[S9VP]+$/.test(symbols) ? "plain" : "edited";
  return { kind, positions, symbols, hasSign: symbols[0] === "S", scale: scaleOf(symbols, token) };
}

/** Whether a picture makes sense only under DECIMAL-POINT IS COMMA, as `Z.ZZ9,99` does. */
export function needsDecimalComma(picture: string): boolean {
  return !/[AXNG]/.test(picture) && /^[^,.]*\.[^,]*,[^,.]*$/.test(picture);
}

function parseRuns(token: Token, decimalComma: boolean): Run[] {
  const swapped: Record<string, string> = decimalComma ? { ",": ".", ".": "," } : {};
  const pieces = token.text.replace(/[£€¥]/g, "$").matchAll(/(CR|DB|.)(?:\((\d+)\))?/g);
  return Array.from(pieces, ([, symbol, count = "1"]) => {
    if (symbol === "(" || symbol === ")")
      reject(token, "a repeat is a whole number in parentheses");
    if (!SYMBOL.test(symbol)) reject(token, `${symbol} is not a picture symbol`);
    if (Number(count) === 0) reject(token, "a symbol cannot be repeated 0 times");
    return { symbol: swapped[symbol] ?? symbol, count: Number(count) };
  });
}

function scaleOf(symbols: string, token: Token): number {
  if (symbols.lastIndexOf("S") > 0) reject(token, "S comes once, at the start");
  // The first `$`, `+` or `-` is not a digit position. Only its floating repeats are.
  const digits = ["$", "+", "-"]
    .reduce((rest, symbol) => rest.replace(symbol, ""), symbols)
    .replace(/[^9Z*$+PV.-]/g, "")
    .replace(/[^PV.]/g, "9")
    // A final period is punctuation if the number already has a decimal point.
    .replace(/(?<=[V.].*)\.$/, "")
    .replace(/V\.|\.V|\./g, "V");
  if (digits.replace("V", "").length > MAX_DIGITS) fail(tooManyDigits(), token.span);
  if (/^V?P+9+$/.test(digits)) return digits.replace("V", "").length;
  if (/^9+P+V?$/.test(digits)) return -digits.replace(/[9V]/g, "").length;
  if (digits.includes("P")) reject(token, "P belongs at one end of the digits, inside any V");
  const [, decimals = "", ...more] = digits.split("V");
  if (more.length > 0) reject(token, "it has more than one decimal point");
  return decimals.length;
}

function reject(token: Token, reason: string): never {
  fail(badPicture(token.text, reason), token.span);
}
