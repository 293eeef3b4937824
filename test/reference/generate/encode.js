// Values to bytes, in all the ways in which a host might write them. What does not fit is cut.
import { daysSince1900, isoText } from "../interpreter/dates.js";
import { abs, decimal, hexExponent, toDouble, unitsAt } from "../interpreter/numbers.js";

const fromHex = (digits) => [...Buffer.from(digits, "hex")];

const bigEndian = (units, length) =>
  fromHex(
    BigInt.asUintN(8 * length, units)
      .toString(16)
      .padStart(2 * length, "0"),
  );

const digitsOf = (units, count) => String(abs(units)).padStart(count, "0").slice(-count);

function signNibble(dice, units) {
  const isNegative = units < 0n || (units === 0n && dice.chance(0.3));
  return dice.pick([...(isNegative ? "DDDB" : "CCCFFAE")]);
}

function zoned(dice, units, { length, page, isSignLeading, isSignSeparate }) {
  const sign = signNibble(dice, units);
  const isNegative = "BD".includes(sign);
  let digits = digitsOf(units, isSignSeparate ? length - 1 : length);
  if (!isSignLeading && dice.chance(0.1))
    digits = digits.replace(/^0+(?=.)/, (zeros) => " ".repeat(zeros.length));
  if (isSignSeparate) {
    const mark = isNegative ? "-" : "+";
    return page.encode(isSignLeading ? mark + digits : digits + mark);
  }
  const at = isSignLeading ? 0 : length - 1;
  const marks = dice.pick(isNegative ? ["}JKLMNOPQR", "pqrstuvwxy"] : ["{ABCDEFGHI", "0123456789"]);
  const [byte] = page.isAscii ? page.encode(marks[digits[at]]) : fromHex(sign + digits[at]);
  return page.encode(digits).with(at, byte);
}

function edited(_, units, { editing, digits: count, page }) {
  const digits = [...digitsOf(units, count)];
  let hasBegun = false;
  const text = editing.replace(/CR|DB|[^$]/g, (symbol) => {
    if (symbol === "+") return units < 0n ? "-" : "+";
    if (/CR|DB|-/.test(symbol)) return units < 0n ? symbol : " ".repeat(symbol.length);
    const character = /[,.]/.test(symbol) ? symbol : digits.shift();
    hasBegun ||= /[9.]/.test(symbol) || /[1-9]/.test(character);
    return hasBegun ? character : symbol === "*" ? "*" : " ";
  });
  return page.encode(hasBegun ? text : " ".repeat(text.length));
}

function float(double, { length, isIeee }) {
  if (isIeee) {
    const buffer = Buffer.alloc(length);
    buffer[length === 4 ? "writeFloatBE" : "writeDoubleBE"](double);
    return [...buffer];
  }
  const exponent = hexExponent(double);
  const fraction = BigInt(Math.floor(Math.abs(double) * 16 ** (2 * (length - 1) - exponent)));
  return [(double < 0 ? 128 : 0) + exponent + 64, ...bigEndian(fraction, length - 1)];
}

const NUMBERS = {
  zoned,
  edited,
  packed: (dice, units, { length, digits = 2 * length - 1 }) =>
    fromHex((digitsOf(units, digits) + signNibble(dice, units)).padStart(2 * length, "0")),
  binary: (_, units, { length }) => bigEndian(abs(units), length),
  signed: (_, units, { length }) => bigEndian(units, length),
};

function date(dice, julian, field) {
  const { pattern, storage, page, length } = field;
  const [year, day] = [Math.floor(julian / 1000), julian % 1000];
  if (julian === 0 && /DSCB|TOD/.test(pattern)) return Array(length).fill(0);
  if (pattern === "DSCB") return [year - 1900, ...bigEndian(BigInt(day), 2)];
  if (pattern === "TOD") {
    const seconds = 86_400 * daysSince1900(julian) + dice.pick([0, 1, 43_200, 86_399]);
    return bigEndian(BigInt(seconds) * 4_096_000_000n + BigInt(dice.pick([0, 4_095_999_999])), 8);
  }
  const [YYYY, MM, DD] = isoText(julian).split("-");
  const parts = pattern.includes("M")
    ? { YYYY, MM, DD }
    : { YYYY: year, CYY: year - 1900, DDD: day };
  if (field.isDirty && dice.chance(0.03))
    Object.assign(
      parts,
      dice.pick([
        { MM: 13, DDD: 367 },
        { MM: 2, DD: 30, DDD: 998 },
      ]),
    );
  const text = pattern.replace(/CYY|Y+|M+|D+/g, (part) =>
    String(julian && parts[part]).padStart(part.length, "0"),
  );
  return storage === "char" ? page.encode(text) : NUMBERS[storage](dice, BigInt(text), field);
}

function text(dice, characters, { page, length }) {
  const known = [...characters].filter(page.has).join("");
  const padding = dice.pick([" ", " ", " ", " ", " ", "\0", "\0 "]);
  return page.encode(known.slice(0, length).padEnd(length, padding));
}

export function encode(dice, value, field) {
  if (field.storage === "hex" && field.kind === "text" && dice.chance(0.3)) {
    return dice.list(field.length, field.length, () => dice.pick([0, 1, 0x40, 0x7f, 0x80, 0xff]));
  }
  if (field.kind === "text") return text(dice, value, field);
  if (field.kind === "date") return date(dice, value, field);
  if (field.storage === "float") return float(toDouble(value), field);
  return NUMBERS[field.storage](dice, unitsAt(value, field.scale), field);
}

export const encodeCount = (dice, count, field) => encode(dice, decimal(count), field);

/** The bytes with something in them that may be no number. */
export function damage(dice, bytes, { kind, storage, isIeee, page }) {
  if (isIeee) return [0x7f, 0xf8, ...bytes.slice(2)];
  const at = dice.int(0, bytes.length - 1);
  if (storage === "edited" || (kind === "date" && storage === "char"))
    return bytes.with(at, ...page.encode("X"));
  if (kind === "date" && /zoned|packed/.test(storage)) return bytes.with(at, 0xfa);
  if (!/zoned|packed/.test(storage)) return bytes;
  return bytes.with(at, dice.pick([0, page.blank, 0x3a, 0xfa, 0xff, dice.int(0, 255)]));
}
