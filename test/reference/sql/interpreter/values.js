// How values compare, and how they are written. See ../tree.js for what they are.
import { addDays, daysSince1900, isoText, isPseudoDate } from "../../interpreter/dates.js";
import { abs, compareNumbers, decimal, numberText, unitsAt } from "../../interpreter/numbers.js";
import { isText } from "../tree.js";

/** Every character in use, in the order that it has in both cp037 and cp500. */
export const COLLATION =
  " .<+!$*-/,%_>:#@'abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";

export const DAY = 86_400n;

export const trimmed = (text) => text.replace(/ +$/, "");

export const isRealDate = (date) => date !== 0 && !isPseudoDate(date);

function compareTexts(a, b, rankOf) {
  for (let at = 0; at < Math.max(a.length, b.length); at++) {
    const difference = rankOf(a[at] ?? " ") - rankOf(b[at] ?? " ");
    if (difference !== 0) return Math.sign(difference);
  }
  return 0;
}

/** -1, 0 or 1, for values that are not NULL. */
export function compare(a, b, type) {
  if (type.kind === "unicode") return compareTexts(a, b, (one) => one.codePointAt(0));
  if (isText(type)) return compareTexts(a, b, (one) => COLLATION.indexOf(one));
  return typeof a === "object" ? compareNumbers(a, b) : (a > b) - (a < b);
}

/** The same for rows that are not distinct. Their columns must have the same scales. */
export const keyOf = (row) =>
  JSON.stringify(
    row.map((value) => (value === null ? null : trimmed(String(value.units ?? value)))),
  );

/** A decimal with its type's scale, which is never less than its own. */
export const scaled = (value, { scale }) =>
  value?.units === undefined ? value : decimal(unitsAt(value, scale), scale);

/** Half away from zero. */
export function quotient(dividend, divisor) {
  const size = (2n * abs(dividend) + abs(divisor)) / (2n * abs(divisor));
  return dividend < 0n === divisor < 0n ? size : -size;
}

export const dateOf = (timestamp) => addDays(1900001, Number(unitsAt(timestamp, 0) / DAY));

export const timeOf = ({ units, scale }) => decimal(units % (DAY * 10n ** BigInt(scale)), scale);

export const midnightOf = (date) => decimal(BigInt(daysSince1900(date)) * DAY);

function timeText(time) {
  const [seconds, fraction] = numberText(time).split(".");
  return new Date(1000 * seconds).toISOString().slice(11, 19) + (fraction ? `.${fraction}` : "");
}

const TEXTS = {
  number: numberText,
  date: (date) => (isRealDate(date) ? isoText(date) : String(date)),
  time: timeText,
  timestamp: (value) => `${isoText(dateOf(value))} ${timeText(timeOf(value))}`,
};

export const textOf = (value, { kind }) => (TEXTS[kind] ?? String)(value);

/** A value as JSON Lines shows it. */
export function cellOf(value, type) {
  if (value === null || (type.kind === "date" && value === 0)) return "null";
  const text = textOf(value, type);
  return /number|double|boolean/.test(type.kind) ? text : JSON.stringify(trimmed(text));
}
