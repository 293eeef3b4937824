import { findCodePage } from "../../compiler/text/code-pages.ts";

/** Text in an EBCDIC page, padded with blanks to `length`. */
export function ebcdic(text, length = text.length, codepage = "cp037") {
  const page = findCodePage(codepage);
  if (text.length > length) throw new Error(`"${text}" does not fit ${length} bytes`);
  return Buffer.from(
    [...text.padEnd(length)].map((character) => {
      const byte = page.byteOf(character);
      if (byte === undefined) throw new Error(`${codepage} has no ${character}`);
      return byte;
    }),
  );
}

/** Bytes from hexadecimal digits, which may be spaced. */
export function hex(digits) {
  return Buffer.from(digits.replace(/\s/g, ""), "hex");
}

function digitsAndSign(value, count) {
  const digits = String(value).replace("-", "");
  if (digits.length > count) throw new Error(`${value} does not fit ${count} digits`);
  return [digits.padStart(count, "0"), value < 0 ? "D" : "C"];
}

/** An unscaled integer (a number or a bigint) as packed decimal of `length` bytes. */
export function packed(value, length) {
  return hex(digitsAndSign(value, 2 * length - 1).join(""));
}

/** An unscaled integer as EBCDIC zoned decimal, with the sign over its last digit. */
export function zoned(value, length) {
  const [digits, sign] = digitsAndSign(value, length);
  return hex([...digits].map((digit, i) => (i === length - 1 ? sign : "F") + digit).join(""));
}

/** A big-endian integer, in two's complement when negative. */
export function binary(value, length) {
  const bits = BigInt.asUintN(8 * length, BigInt(value));
  return hex(bits.toString(16).padStart(2 * length, "0"));
}

/** Fields, records or lists of them, back to back. */
export function join(...parts) {
  return Buffer.concat(parts.flat(Infinity));
}

/** A variable record behind its RDW. */
export function withRdw(...fields) {
  const record = join(fields);
  return join(binary(record.length + 4, 2), hex("0000"), record);
}
