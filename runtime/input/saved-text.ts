const CP037_FROM_BLANK =
  " \xa0âäàáãåçñ¢.<(+|&éêëèíîïìß!$*);¬-/ÂÄÀÁÃÅÇÑ¦,%_>?øÉÊËÈÍÎÏÌ`:#@'=\"" +
  "Øabcdefghi«»ðýþ±°jklmnopqrªºæ¸Æ¤µ~stuvwxyz¡¿ÐÝÞ®^£¥·©§¶¼½¾[]¯¨´×" +
  "{ABCDEFGHI\xadôöòóõ}JKLMNOPQR¹ûüùúÿ\\÷STUVWXYZ²ÔÖÒÓÕ0123456789³ÛÜÙÚ\x9f";
const WINDOWS_FROM_X80 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

/** A catalog, query or layout, however it was saved. Jobs cannot link the compiler's reader and its pages. */
export function savedText(bytes: Buffer): string {
  const lines = decode(bytes)
    .replace(/[\xa0\u2007\u202f]/g, " ")
    .split(/[\r\n\x85\u2028\u2029]/)
    .map((line) => line.replace(/[\ufeff\f\x1a\0]/g, ""))
    .filter((line) => line !== "");
  const isNumbered = lines.every((line) => /^.{72}\d{8}$/u.test(line));
  return lines.map((line) => (isNumbered ? line.slice(0, -8) : line)).join("\n");
}

// The first character is ASCII, which shows UTF-16. EBCDIC starts with a brace or has runs of X'40'.
function decode(bytes: Buffer): string {
  const units = bytes.subarray(0, bytes.length & ~1);
  if (bytes[0] === 0xfe || bytes[0] === 0) return Buffer.from(units).swap16().toString("utf16le");
  if (bytes[0] === 0xff || bytes[1] === 0) return units.toString("utf16le");
  if (process.getBuiltinModule("node:buffer").isUtf8(bytes)) return bytes.toString();
  if (bytes[0] === 0xc0 || bytes[0] === 0x40 || bytes.includes("@@@@")) {
    const text = Array.from(bytes, (byte) => CP037_FROM_BLANK[byte - 0x40] ?? "\n").join("");
    return text.includes("\n") ? text : text.replace(/.{80}/g, "$&\n");
  }
  return bytes
    .toString("latin1")
    .replace(/[\x80-\x9f]/g, (character) => WINDOWS_FROM_X80[character.charCodeAt(0) - 0x80]);
}
