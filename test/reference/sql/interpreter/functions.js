// The operators and functions that give NULL for NULL. Each takes its values, and then its node.
import { ORDERS } from "../../interpreter/conditions.js";
import { addDays, daysSince1900, isoText, parseDate } from "../../interpreter/dates.js";
import { abs, add, decimal, fromDouble, toDouble, unitsAt } from "../../interpreter/numbers.js";
import { isAcsLike, isLike } from "../../interpreter/patterns.js";
import { isText } from "../tree.js";
import { compare, dateOf, midnightOf, quotient, textOf, timeOf, trimmed } from "./values.js";

const ten = (power) => 10n ** BigInt(power);
const int = ({ units }) => Number(units);
const negated = ({ units, scale }) => decimal(-units, scale);

export const divided = (a, b) =>
  decimal(quotient(a.units * ten(4 + b.scale), b.units), a.scale + 4);

function rounded(number, places, divide = quotient) {
  if (places >= number.scale) return number;
  return decimal(divide(number.units, ten(number.scale - places)), places);
}

function floor(number) {
  const whole = decimal(unitsAt(number, 0));
  return unitsAt(whole, number.scale) > number.units ? decimal(whole.units - 1n) : whole;
}

const NUMBERS = {
  "+": ([a, b]) => add(a, b),
  "-": ([a, b]) => add(a, negated(b)),
  "*": ([a, b]) => decimal(a.units * b.units, a.scale + b.scale),
  "/": ([a, b]) => divided(a, b),
  negate: ([a]) => negated(a),
  ABS: ([a]) => decimal(abs(a.units), a.scale),
  MOD: ([a, b], { type: { scale } }) => decimal(unitsAt(a, scale) % unitsAt(b, scale), scale),
  ROUND: ([a, places = decimal(0)]) => rounded(a, int(places)),
  TRUNC: ([a, places = decimal(0)]) => rounded(a, int(places), (units, unit) => units / unit),
  FLOOR: ([a]) => floor(a),
  CEIL: ([a]) => negated(floor(negated(a))),
};

const DOUBLES = {
  "+": (a, b) => a + b,
  "-": (a, b) => a - b,
  "*": (a, b) => a * b,
  "/": (a, b) => a / b,
  negate: (a) => -a,
  ABS: Math.abs,
  FLOOR: Math.floor,
  CEIL: Math.ceil,
};

/** A negative start counts from the end, and a negative length goes backwards. */
function substring([text, from, length = decimal(1e6)]) {
  const first = int(from);
  const start = first < 0 ? text.length + first : first - 1;
  return text.substring(start, start + int(length));
}

function padded([text, length, pad], method) {
  const size = Math.max(int(length), 0);
  return text[method](size, pad).slice(0, size);
}

function qualifier([text, place]) {
  const [name, at] = [trimmed(text), int(place)];
  return name === "" || at === 0 ? null : (name.split(".").at(at > 0 ? at - 1 : at) ?? null);
}

const TEXTS = {
  "||": (values, { args }) => values.map((one, at) => textOf(one, args[at].type)).join(""),
  SUBSTR: substring,
  SUBSTRING: substring,
  LEFT: ([text, count]) => text.slice(0, int(count)),
  RIGHT: ([text, count]) => (int(count) === 0 ? "" : text.slice(-int(count))),
  TRIM: ([text]) => text.trim(),
  LTRIM: ([text]) => text.trimStart(),
  RTRIM: ([text]) => text.trimEnd(),
  UPPER: ([text]) => text.toUpperCase(),
  LOWER: ([text]) => text.toLowerCase(),
  LENGTH: ([text]) => decimal(text.length),
  POSITION: ([part, text]) => decimal(text.indexOf(part) + 1),
  REPLACE: ([text, old, fresh]) => (old === "" ? text : text.split(old).join(fresh)),
  LPAD: (values) => padded(values, "padStart"),
  RPAD: (values) => padded(values, "padEnd"),
  QUALIFIER: qualifier,
  LIKE: ([text, pattern]) => isLike(text, pattern),
  ACSLIKE: ([text, mask]) => isAcsLike(text, mask),
};

/** The parts of a date, time or timestamp. */
function partsOf(value, { kind }) {
  const moment = kind === "date" ? midnightOf(value) : value;
  const [date, seconds] = [dateOf(moment), Number(unitsAt(timeOf(moment), 0))];
  const [YEAR, MONTH, DAY] = isoText(date).split("-").map(Number);
  return {
    ...{ YEAR, MONTH, DAY, QUARTER: Math.ceil(MONTH / 3), DOY: date % 1000 },
    ISODOW: (daysSince1900(date) % 7) + 1,
    HOUR: Math.floor(seconds / 3600),
    MINUTE: Math.floor(seconds / 60) % 60,
    SECOND: seconds % 60,
  };
}

/** The month counts from 1, and may be out of range. The day is clipped to it. */
function dateFrom(year, month, day) {
  const last = new Date(Date.UTC(year, month, 0));
  last.setUTCDate(Math.min(day, last.getUTCDate()));
  return parseDate(last.toISOString().slice(0, 10), "YYYY-MM-DD");
}

function interval([value, count], { unit, sign, type }) {
  const steps = sign === "-" ? -int(count) : int(count);
  const { YEAR, MONTH, DAY } = partsOf(value, type);
  const date =
    unit === "DAY"
      ? addDays(dateFrom(YEAR, MONTH, DAY), steps)
      : dateFrom(YEAR, MONTH + steps * (unit === "YEAR" ? 12 : 1), DAY);
  return type.kind === "date" ? date : add(midnightOf(date), timeOf(value));
}

function truncated([unit, value], { type }) {
  const { YEAR, QUARTER, MONTH, DAY } = partsOf(value, type);
  const month = { YEAR: 1, QUARTER: 3 * QUARTER - 2 }[unit] ?? MONTH;
  const date = dateFrom(YEAR, month, unit === "DAY" ? DAY : 1);
  return type.kind === "date" ? date : midnightOf(date);
}

function toChar([value, pattern], { args }) {
  const { YEAR, MONTH, DAY, DOY, HOUR, MINUTE, SECOND } = partsOf(value, args[0].type);
  const dates = { YYYY: YEAR, YY: YEAR % 100, MM: MONTH, DDD: DOY, DD: DAY };
  const parts = { ...dates, HH: HOUR, MI: MINUTE, SS: SECOND };
  return pattern.replace(/YYYY|YY|MM|DDD|DD|HH|MI|SS/g, (part) =>
    String(parts[part]).padStart(part.length, "0"),
  );
}

function toDate([value, pattern, firstYear]) {
  const text = String(value.units ?? value).padStart(pattern.length, "0");
  if (!/[1-9]/.test(text)) return null;
  if (!firstYear) return parseDate(text, pattern);
  let year = int(firstYear);
  while (year % 100 !== Number(text.slice(0, 2))) year++;
  return parseDate(year + text.slice(2), `YY${pattern}`);
}

function toTime([{ units }, unit]) {
  if (unit !== "HHMMSS") return decimal(units, unit === "SECONDS" ? 0 : 2);
  return decimal((units / 10000n) * 3600n + ((units / 100n) % 100n) * 60n + (units % 100n));
}

const DATES = {
  addDays: ([date, days], { sign }) => addDays(date, sign === "-" ? -int(days) : int(days)),
  daysBetween: ([a, b]) => decimal(daysSince1900(a) - daysSince1900(b)),
  secondsBetween: NUMBERS["-"],
  interval,
  EXTRACT: ([value], { part, args }) => decimal(partsOf(value, args[0].type)[part]),
  DATE_TRUNC: truncated,
  TO_CHAR: toChar,
  TO_DATE: toDate,
  TO_TIME: toTime,
  TO_TIMESTAMP: ([date, time]) => add(midnightOf(date), time),
};

function numberIn(text) {
  const [, whole, fraction = ""] = /^ *(-?\d+)(?:\.(\d+))? *$/.exec(text) ?? [];
  return whole ? decimal(whole + fraction, fraction.length) : null;
}

function timeIn(text) {
  const [hours, minutes, seconds] = text.split(":");
  return add(decimal(3600 * hours + 60 * minutes), numberIn(seconds));
}

const dateIn = (text) => parseDate(text.slice(0, 10), "YYYY-MM-DD") ?? null;

function toNumber(value, from, { type, target }) {
  const read = { text: numberIn, double: fromDouble }[from.kind];
  const number = read ? read(value) : value;
  if (number === null) return null;
  const units = unitsAt(rounded(number, type.scale), type.scale);
  const bound = { INTEGER: 2n ** 31n, BIGINT: 2n ** 63n }[target];
  const isWithin = bound
    ? units >= -bound && units < bound
    : abs(units) < ten(type.whole + type.scale);
  return isWithin ? decimal(units, type.scale) : null;
}

/** By the kind that is wanted. Each gives NULL for what does not fit. */
const CASTS = {
  number: toNumber,
  double: toDouble,
  text(value, from, { length = Infinity }) {
    const text = textOf(value, from);
    return text.length <= length ? text : null;
  },
  date: (value, from) => (isText(from) ? dateIn(value) : dateOf(value)),
  time: (value, from) => (isText(from) ? timeIn(value) : timeOf(value)),
  timestamp: (value, from) =>
    isText(from) ? add(midnightOf(dateIn(value)), timeIn(value.slice(11))) : midnightOf(value),
};

const cast = ([value], node) => CASTS[node.type.kind](value, node.args[0].type, node);

const FUNCTIONS = {
  ...NUMBERS,
  ...TEXTS,
  ...DATES,
  TRY_CAST: cast,
  CAST(values, node) {
    const value = cast(values, node);
    if (value === null) throw new Error(`a value does not fit ${node.target}`);
    return value;
  },
  NOT: ([value]) => !value,
};

/** NULL if either is. */
export const holds = (operator, a, b, type) =>
  a === null || b === null ? null : ORDERS[operator].includes(compare(a, b, type));

export function apply(node, values) {
  const { op, type } = node;
  if (type.kind !== "double" || !DOUBLES[op]) return FUNCTIONS[op](values, node);
  return DOUBLES[op](...values.map((one) => (typeof one === "number" ? one : toDouble(one))));
}
