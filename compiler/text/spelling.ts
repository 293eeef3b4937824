// These functions spell values as a query would, for use in messages and comments.
import { decimalText } from "../../runtime/format/numbers.ts";
import type { Exact } from "../../runtime/values/numbers/exact.ts";
import { UNICODE, type CodePage } from "./code-page.ts";

export function textOf(bytes: Uint8Array, page: CodePage): string {
  if (page === UNICODE) return Buffer.from(bytes).toString();
  return Array.from(bytes, (byte) => page.characters[byte]).join("");
}

export function quoteText(text: string): string {
  return `'${text.replaceAll("'", "''")}'`;
}

/** Spells the number `unscaled` times 10^-scale. */
export function numberText(unscaled: Exact, scale: number): string {
  if (scale > 0) return decimalText(unscaled, scale);
  return String(BigInt(unscaled) * 10n ** BigInt(-scale));
}
