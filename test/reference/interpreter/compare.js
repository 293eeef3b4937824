import { compareNumbers, fromDouble, printed, toDouble } from "./numbers.js";

const NO_BYTE = 256;

/** Text in another code page. A character that the page lacks equals nothing. */
function translate(text, page) {
  const bytes = page.encode(text.page.decode(text.bytes));
  return { bytes: bytes.map((byte) => byte ?? NO_BYTE), page };
}

function compareTexts(a, b) {
  for (let at = 0; at < Math.max(a.bytes.length, b.bytes.length); at++) {
    const difference = (a.bytes[at] ?? a.page.blank) - (b.bytes[at] ?? b.page.blank);
    if (difference !== 0) return Math.sign(difference);
  }
  return 0;
}

/** -1, 0 or 1. NULL is lowest. */
export function compare(a, b) {
  if (a === null || b === null) return (a !== null) - (b !== null);
  return a.bytes ? compareTexts(a, b) : compareNumbers(a, b);
}

export function compareKeys(a, b, descending = []) {
  for (const at of a.keys()) {
    const order = compare(a[at], b[at]);
    if (order !== 0) return descending[at] ? -order : order;
  }
  return 0;
}

/** A decimal that is just what some double prints as stands for that double. */
function besideFloat(number) {
  const double = toDouble(number);
  return compareNumbers(printed(double), number) === 0 ? fromDouble(double) : number;
}

/** An operand's value, as it is compared with another operand. */
export function facing(value, { side, field }, other) {
  if (value === null) return null;
  if (other.field.precision) return field.precision ? value : besideFloat(value);
  const areCharacters = value.bytes && field.storage === "char" && other.field.storage === "char";
  return areCharacters && side > other.side ? translate(value, other.field.page) : value;
}
