// Words for messages.

/** Formats a count, as in `1,024 bytes`. `toLocaleString` takes milliseconds to load its tables. */
export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}

/** Formats bytes as in `C1C2`. */
export function hexDigits(bytes: Uint8Array | readonly number[]): string {
  return Buffer.from(bytes).toString("hex").toUpperCase();
}

/** Formats bytes as in `X'C1C2'`. */
export function hexLiteral(bytes: Uint8Array | readonly number[]): string {
  return `X'${hexDigits(bytes)}'`;
}

/** Formats a character as in `U+20AC`. */
export function codePoint(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}
