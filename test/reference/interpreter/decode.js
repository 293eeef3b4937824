// Bytes to values. A value is null, a number, or text as `{ bytes, page }`. A date is its yyyyddd.
import { addDays, fromYearAndDay, parseDate } from "./dates.js";
import { decimal, fromDouble } from "./numbers.js";

export const INVALID = Symbol("invalid");

export const hexOf = (bytes) => Buffer.from(bytes).toString("hex").toUpperCase();

const unsigned = (bytes) => BigInt(`0x${hexOf(bytes)}`);

const isAll = (bytes, byte) => bytes.every((one) => one === byte);

const isEmpty = (bytes, page) => isAll(bytes, 0) || isAll(bytes, page.blank);

/** An overpunched byte as its sign nibble and digit. */
function overpunch(byte, page) {
  if (!page.isAscii) return hexOf([byte]);
  const at = "0123456789{ABCDEFGHI}JKLMNOPQRpqrstuvwxy".indexOf(page.decode([byte]));
  return at < 0 ? "??" : `${"FCDD"[Math.floor(at / 10)]}${at % 10}`;
}

/** Each spells a decimal as packed decimal does: digits, then a sign nibble. */
const SPELLINGS = {
  packed: hexOf,
  zoned(bytes, { page, isSignLeading, isSignSeparate }) {
    const text = page.decode(bytes).replace(/^ +/, (blanks) => "0".repeat(blanks.length));
    const at = isSignLeading ? 0 : bytes.length - 1;
    const [before, after] = [text.slice(0, at), text.slice(at + 1)];
    if (isSignLeading && bytes[0] === page.blank) return `${text}F`;
    if (isSignSeparate) return before + after + ({ "+": "C", "-": "D" }[text[at]] ?? "?");
    const [sign, digit] = overpunch(bytes[at], page);
    return before + digit + after + sign;
  },
  edited(bytes, { page }) {
    const form = /^ *([+-]?) *\$?[ *]*([\d,]*\.?\d+)(CR|DB|[+-])? *$/;
    const [, before, digits = "?", after] = form.exec(page.decode(bytes)) ?? [];
    const isNegative = before === "-" || ["CR", "DB", "-"].includes(after);
    return digits.replace(/[,.]/g, "") + (isNegative ? "D" : "C");
  },
};

function decodeDecimal(bytes, field) {
  if (field.isBlankZero && isAll(bytes, field.page.blank)) return decimal(0, field.scale);
  if (isEmpty(bytes, field.page)) return null;
  const [, digits, sign] = /^(\d+)([A-F])$/.exec(SPELLINGS[field.storage](bytes, field)) ?? [];
  if (!digits) return INVALID;
  return decimal("BD".includes(sign) ? -BigInt(digits) : digits, field.scale);
}

function decodeFloat(bytes, { isIeee }) {
  if (isIeee) {
    const buffer = Buffer.from(bytes);
    const double = bytes.length === 4 ? buffer.readFloatBE() : buffer.readDoubleBE();
    return Number.isFinite(double) ? fromDouble(double) : INVALID;
  }
  const [first, ...fraction] = bytes;
  const size = Number(unsigned(fraction)) * 16 ** ((first % 128) - 64 - 2 * fraction.length);
  return fromDouble(first >= 128 ? -size : size);
}

/** Under `nuls: "blank"`, padding of X'00' is as good as blanks everywhere. */
function decodeText(bytes, { page, isNulBlank }) {
  const last = bytes.findLastIndex((byte) => byte !== 0 && byte !== page.blank);
  return { bytes: bytes.map((byte, at) => (isNulBlank && at > last ? page.blank : byte)), page };
}

const DECODERS = {
  char: decodeText,
  hex: (bytes, { page }) => ({ bytes, page }),
  packed: decodeDecimal,
  zoned: decodeDecimal,
  edited: decodeDecimal,
  binary: (bytes, { scale }) => decimal(unsigned(bytes), scale),
  signed: (bytes, { scale }) => decimal(BigInt.asIntN(8 * bytes.length, unsigned(bytes)), scale),
  float: decodeFloat,
};

function julianOf(bytes, field) {
  const { pattern, storage, page } = field;
  if (isEmpty(bytes, page)) return 0;
  if (pattern === "DSCB") return fromYearAndDay(1900 + bytes[0], 256 * bytes[1] + bytes[2]);
  if (pattern === "TOD") return addDays(1900001, Number(unsigned(bytes) / 4096n / 86_400_000_000n));
  if (storage === "char") return parseDate(page.decode(bytes), pattern);
  const number = DECODERS[storage](bytes, field);
  if (number === INVALID) return undefined;
  return parseDate(String(number.units).padStart(pattern.length, "0"), pattern);
}

export function decode(bytes, field) {
  if (field.kind !== "date") return DECODERS[field.storage](bytes, field);
  const julian = julianOf(bytes, field);
  return julian === undefined ? INVALID : decimal(julian);
}

export function isNumeric(bytes, field) {
  if (field.kind === "text") return /^\d+$/.test(field.page.decode(bytes));
  if ([null, INVALID].includes(decode(bytes, field))) return false;
  return !/[ABE]$/.test(SPELLINGS[field.storage](bytes, field));
}
