// How messages write counts, bytes and characters, in a job and in the compiler alike.

/** As in `1,024 bytes`. `toLocaleString` would take milliseconds to load its tables. */
export function counted(count: number, noun: string): string {
  return `${String(count).replace(/\B(?=(\d{3})+$)/g, ",")} ${noun}${count === 1 ? "" : "s"}`;
}

/** As in `C1C2`. */
export function hexDigits(bytes: Uint8Array | readonly number[]): string {
  return Buffer.from(bytes).toString("hex").toUpperCase();
}

/** As in `X'C1C2'`. */
export function hexLiteral(bytes: Uint8Array | readonly number[]): string {
  return `X'${hexDigits(bytes)}'`;
}

/** As in `U+20AC`. */
export function codePoint(character: string): string {
  return `U+${(character.codePointAt(0) ?? 0).toString(16).toUpperCase().padStart(4, "0")}`;
}
