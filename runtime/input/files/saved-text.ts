// Decodes a text file in any usual encoding.

import { CP037_OF_LATIN_1 } from "./cp037.ts";

const WINDOWS_FROM_X80 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/**
 * Decodes a catalog, query or layout, however it was saved. Jobs need this because they cannot link
 * the compiler's text reader and code pages.
 */
export function savedText(bytes: Buffer): string {
  const lines = decode(bytes)
    .replace(/[\xa0\u2007\u202f]/g, " ")
    .split(/[\r\n\x85\u2028\u2029]/)
    .map((line) => line.replace(/[\ufeff\f\x1a\0]/g, ""))
    .filter((line) => line !== "");
  const isNumbered = lines.every((line) => /^.{72}\d{8}$/u.test(line));
  return lines.map((line) => (isNumbered ? line.slice(0, -8) : line)).join("\n");
}

// The first character is ASCII, so a zero byte reveals UTF-16. EBCDIC starts with a brace or has
// runs of X'40'.
function decode(bytes: Buffer): string {
  const units = bytes.subarray(0, bytes.length & ~1);
  if (bytes[0] === 0xfe || bytes[0] === 0) return Buffer.from(units).swap16().toString("utf16le");
  if (bytes[0] === 0xff || bytes[1] === 0) return units.toString("utf16le");
  if (process.getBuiltinModule("node:buffer").isUtf8(bytes)) return bytes.toString();
  if (bytes[0] === 0xc0 || bytes[0] === 0x40 || bytes.includes("@@@@")) {
    const page = Buffer.from(CP037_OF_LATIN_1, "hex");
    const latin1 = bytes.map((byte) => (byte < 0x40 ? 0x0a : page.indexOf(byte)));
    const text = Buffer.from(latin1).toString("latin1");
    return text.includes("\n") ? text : text.replace(/.{80}/g, "$&\n");
  }
  return bytes
    .toString("latin1")
    .replace(/[\x80-\x9f]/g, (character) => WINDOWS_FROM_X80[character.charCodeAt(0) - 0x80]);
}
