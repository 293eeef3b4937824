// Ways to compute a value of each kind. Each takes a scope and a depth, and may give undefined.
import {
  DATE,
  DOUBLE,
  fits,
  LOOSE,
  node,
  numberType,
  quotient,
  TEXT,
  typeOfAll,
  UNICODE,
} from "../tree.js";
import { comparison, literalNear } from "./conditions.js";
import { integer, literal, nullLike, text, today } from "./literals.js";

/** For values whose trailing blanks the language leaves open, such as the least of 'A' and 'A '. */
export const tight = (value) => (value?.type.isLoose ? node("RTRIM", [value], TEXT) : value);

const nonZero = (value) => node("NULLIF", [value, integer(0)], typeOfAll([value]));

function divisor(scope, depth) {
  const value = scope.make("number", depth);
  return value.op === "literal" && value.value.units !== 0n ? value : nonZero(value);
}

function wholeNumber(scope, depth) {
  const value = scope.make("number", depth);
  return value.type.scale > 0 ? node("TRUNC", [value], numberType(value.type.whole)) : value;
}

const remainder = (value, bound) =>
  node("MOD", [value, integer(bound)], numberType(String(bound).length));

/** A count or a position, which is now and then computed, zero or negative. */
function small(scope, most) {
  const { dice } = scope;
  if (dice.chance(0.25)) return remainder(wholeNumber(scope, 0), most + 1);
  return integer(dice.int(dice.chance(0.25) ? -most : 1, most));
}

// ---- Choices

function caseOf(scope, depth, kind) {
  const { dice } = scope;
  const results = dice.list(1, 3, () => scope.make(kind, depth));
  const otherwise = dice.either(
    () => [],
    () => [nullLike(results[0])],
    ...Array(2).fill(() => [scope.make(kind, depth)]),
  );
  const subject = dice.chance(0.3) && scope.varying(scope.anyKind(), depth);
  const when = () => (subject ? literalNear(dice, subject) : scope.make("boolean", depth));
  const whens = results.map(when);
  if (subject && !fits(typeOfAll([subject, ...whens]))) return undefined;
  const args = [subject, ...results.flatMap((one, at) => [whens[at], one]), ...otherwise];
  const type = typeOfAll([...results, ...otherwise]);
  return node("CASE", args.filter(Boolean), type, { hasSubject: Boolean(subject) });
}

function among(scope, depth, kind) {
  const { dice } = scope;
  const op = dice.pick(["COALESCE", "COALESCE", "GREATEST", "LEAST"]);
  const args = dice.list(2, 3, () => scope.make(kind, depth));
  if (dice.chance(0.1)) args.splice(dice.int(0, 2), 0, nullLike(args[0]));
  const result = node(op, args, typeOfAll(args));
  return op === "COALESCE" ? result : tight(result);
}

function nullIf(scope, depth, kind) {
  const a = scope.make(kind, depth);
  const b = scope.dice.chance(0.7) ? literalNear(scope.dice, a) : scope.make(kind, depth);
  return b.type.scale > a.type.scale ? undefined : node("NULLIF", [a, b], typeOfAll([a, b]));
}

export const CHOICES = [caseOf, caseOf, among, among, nullIf];

// ---- Numbers

function arithmetic(scope, depth) {
  const args = [scope.make("number", depth), scope.make("number", depth)];
  const [a, b] = args.map(({ type }) => type);
  const { whole, scale } = typeOfAll(args);
  return scope.dice.chance(0.4)
    ? node("*", args, numberType(a.whole + b.whole, a.scale + b.scale))
    : node(scope.dice.pick(["+", "-"]), args, numberType(whole + 1, scale));
}

function guardedQuotient(scope, depth) {
  const b = scope.varying("number", depth);
  const result = b && quotient(scope.make("number", depth), b);
  return result && node("CASE", [comparison("<>", b, integer(0)), result], result.type);
}

function modulo(scope, depth) {
  const args = [scope.make("number", depth), divisor(scope, depth)];
  return node("MOD", args, typeOfAll(args));
}

const unary = (kind, ops) => (scope, depth) => {
  const value = scope.make(kind, depth);
  return node(scope.dice.pick(ops), [value], typeOfAll([value]));
};

function rounding(scope, depth) {
  const { dice } = scope;
  const value = scope.make("number", depth);
  const { whole, scale } = value.type;
  if (dice.chance(0.5))
    return node(dice.pick(["ROUND", "TRUNC", "FLOOR", "CEIL"]), [value], numberType(whole + 1));
  const op = dice.pick(["ROUND", "ROUND", "TRUNC"]);
  const places = dice.int(dice.chance(0.2) ? -2 : 0, op === "ROUND" ? scale + 1 : scale);
  return node(op, [value, integer(places)], numberType(whole + 1, Math.max(places, 0)));
}

function numberCast(scope, depth) {
  const { dice } = scope;
  const [whole, scale] = [dice.pick([1, 2, 6, 14, 30]), dice.pick([0, 1, 2, 5])];
  const [target, type, room] = dice.pick([
    ["INTEGER", numberType(10), 9],
    ["BIGINT", numberType(19), 18],
    ...Array(2).fill([`DECIMAL(${whole + scale}, ${scale})`, numberType(whole, scale), whole]),
  ]);
  const number = scope.make("number", depth);
  const [value, needs] = dice.pick([
    ...Array(2).fill([number, number.type.whole + 1]),
    [node("CAST", [number], TEXT, { target: "VARCHAR" }), number.type.whole + 1],
    [scope.atom("double", ({ isDyadic }) => isDyadic), 12],
    [scope.withRole("numeral"), Infinity],
  ]);
  return node(needs <= room && dice.chance(0.8) ? "CAST" : "TRY_CAST", [value], type, { target });
}

function extract(scope, depth) {
  const dates = ["YEAR", "QUARTER", "MONTH", "DAY", "DOY", "ISODOW"];
  const times = ["HOUR", "MINUTE", "SECOND"];
  const kind = scope.dice.pick(["date", "date", "time", "timestamp"]);
  const part = scope.dice.pick({ date: dates, time: times }[kind] ?? [...dates, ...times]);
  return node("EXTRACT", [scope.make(kind, depth)], numberType(4), { part });
}

const dateOrToday = (scope, depth) =>
  scope.dice.chance(0.15) ? today("*") : scope.make("date", depth);

function difference(scope, depth) {
  const kind = scope.dice.pick(["date", "date", "time", "timestamp"]);
  if (kind === "date")
    return node("daysBetween", [dateOrToday(scope, depth), scope.make(kind, depth)], numberType(5));
  const args = [scope.make(kind, depth), scope.make(kind, depth)];
  return node("secondsBetween", args, numberType(10, typeOfAll(args).scale));
}

const NUMBERS = [
  ...[arithmetic, arithmetic, arithmetic, arithmetic, guardedQuotient, modulo, rounding, rounding],
  ...[numberCast, numberCast, extract, difference, unary("number", ["negate", "ABS"])],
  (scope, depth) => quotient(scope.make("number", depth), divisor(scope, depth)),
  (scope, depth) =>
    node("LENGTH", [scope.make(scope.dice.chance(0.2) ? "unicode" : "text", depth)], numberType(5)),
  (scope, depth) =>
    node("POSITION", [scope.make("text", 0), scope.make("text", depth)], numberType(5)),
];

const DOUBLES = [
  unary("double", ["negate", "ABS", "FLOOR", "CEIL"]),
  (scope, depth) => node("CAST", [scope.make("number", depth)], DOUBLE, { target: "DOUBLE" }),
  (scope, depth) => node("/", [scope.make("double", depth), divisor(scope, depth)], DOUBLE),
  (scope, depth) => {
    const { dice } = scope;
    const args = [scope.make("double", depth), scope.make(dice.pick(["double", "number"]), depth)];
    return node(dice.pick(["+", "-", "*"]), dice.some(2, 2, args), DOUBLE);
  },
];

// ---- Text

/** A function of some text and of what `more` gives. */
const ofText = (ops, more) => (scope, depth) =>
  node(scope.dice.pick(ops), [scope.make("text", depth), ...more(scope)], LOOSE);

function concatenation(scope, depth) {
  const { dice } = scope;
  const other = scope.make(dice.pick(["text", "text", "text", "number", "date"]), depth);
  return node("||", dice.some(2, 2, [scope.make("text", depth), other]), LOOSE);
}

/** DuckDB has two answers for a range that starts outside the text and runs into it. */
function substring(scope, depth) {
  const { dice } = scope;
  const [value, from, length] = [scope.make("text", depth), small(scope, 6), small(scope, 5)];
  const positive = (count) =>
    count.op === "literal" && count.value.units >= 0n ? count : node("ABS", [count], count.type);
  const args = dice.pick([
    [value, from],
    ...Array(2).fill([value, positive(from), positive(length)]),
    [node("RPAD", [value, integer(7), text("*")], LOOSE), from, length],
  ]);
  return node(dice.pick(["SUBSTR", "SUBSTR", "SUBSTRING"]), args, LOOSE);
}

function qualifier(scope, depth) {
  const name = (scope.dice.chance(0.8) && scope.withRole("name")) || scope.make("text", depth);
  return tight(
    node("QUALIFIER", [name, integer(scope.dice.pick([1, 1, 2, 3, 5, -1, -2, -4]))], {
      ...TEXT,
      isLoose: name.type.role !== "name",
    }),
  );
}

const DATE_PATTERNS = ["YYYY-MM-DD", "DD.MM.YYYY", "YYYYMMDD", "YYYYDDD", "MM/DD/YYYY"];
const PATTERNS = {
  date: [...DATE_PATTERNS, "YYYY-MM"],
  time: ["HH:MI:SS", "HHMI"],
  timestamp: ["YYYY-MM-DD HH:MI:SS", "DDD HH"],
};

function toChar(scope, depth) {
  const kind = scope.dice.pick(["date", "date", "time", "timestamp"]);
  return node("TO_CHAR", [scope.make(kind, depth), text(scope.dice.pick(PATTERNS[kind]))], TEXT);
}

function textCast(scope, depth) {
  const { dice } = scope;
  const value = scope.make(
    dice.pick(["text", "number", "number", "date", "time", "timestamp"]),
    depth,
  );
  if (value.type.kind !== "text") return node("CAST", [value], TEXT, { target: "VARCHAR" });
  const length = dice.pick([1, 3, 12]);
  return tight(node("TRY_CAST", [tight(value)], LOOSE, { target: `CHAR(${length})`, length }));
}

const TEXTS = [
  ...[concatenation, concatenation, concatenation, qualifier, qualifier, toChar, textCast],
  ...[substring, substring],
  ...Array(2).fill(ofText(["TRIM", "LTRIM", "RTRIM", "UPPER", "LOWER"], () => [])),
  ofText(["LEFT", "RIGHT"], (scope) => [small(scope, 5)]),
  ofText(["REPLACE"], (scope) => [scope.make("text", 0), scope.make("text", 0)]),
  ofText(["LPAD", "RPAD"], (scope) => [
    small(scope, 9),
    text(scope.dice.pick(["0", " ", "ab", "*"])),
  ]),
];

const isField = (value) => value?.op === "column" && value.isField;

const UNICODES = [
  (scope, depth) => node("||", [scope.make("text", depth), literal("unicode", "→Ж")], UNICODE),
  (scope) => {
    const args = scope.dice.some(2, 2, [scope.atom("text"), scope.atom("foreign")]);
    return args.every(isField) ? node("||", args, UNICODE) : undefined;
  },
];

// ---- Dates and times

function interval(scope, depth, kind) {
  const { dice } = scope;
  const [value, unit] = [scope.make(kind, depth), dice.pick(["DAY", "MONTH", "MONTH", "YEAR"])];
  const count = integer(dice.int(0, unit === "YEAR" ? 4 : 14));
  const type = { kind, scale: value.type.scale };
  const rest = { unit, sign: dice.pick(["+", "-"]), isQuoted: dice.chance(0.3) };
  return node("interval", [value, count], type, rest);
}

function toDate(scope, depth) {
  const { dice } = scope;
  const spelt = (pattern) => node("TO_CHAR", [scope.make("date", depth), text(pattern)], TEXT);
  const [ymd, pattern] = [scope.withRole("ymd"), dice.pick(DATE_PATTERNS)];
  const short = node("SUBSTR", [ymd, integer(3)], TEXT);
  const args = dice.either(
    () => [spelt(pattern), text(pattern)],
    () => [ymd, text("YYYYMMDD")],
    () => [scope.withRole("julian"), text("YYYYDDD")],
    () => [short, text("YYMMDD"), integer(dice.pick([1930, 1950, 2000]))],
  );
  return node("TO_DATE", args, DATE);
}

function dateCast(scope, depth) {
  const spelt = () => node("CAST", [scope.make("date", depth)], TEXT, { target: "VARCHAR" });
  const [op, value] = scope.dice.either(
    () => ["TRY_CAST", scope.withRole("iso")],
    () => ["CAST", scope.make("timestamp", depth)],
    () => ["CAST", spelt()],
  );
  return node(op, [value], DATE, { target: "DATE" });
}

const DATES = [
  ...[interval, interval, toDate, toDate, dateCast],
  (scope, depth) => {
    const sign = scope.dice.pick(["+", "-"]);
    return node("addDays", [dateOrToday(scope, depth), small(scope, 400)], DATE, { sign });
  },
  (scope, depth) => {
    const unit = text(scope.dice.pick(["YEAR", "QUARTER", "MONTH", "MONTH", "DAY"]));
    return node("DATE_TRUNC", [unit, scope.make("date", depth)], DATE);
  },
];

function toTime(scope, depth) {
  const unit = scope.dice.pick(["HUNDREDTHS", "SECONDS", "HHMMSS"]);
  const type = { kind: "time", scale: unit === "HUNDREDTHS" ? 2 : 0 };
  if (unit === "HHMMSS") return node("TO_TIME", [scope.withRole("clock"), text(unit)], type);
  const count = wholeNumber(scope, depth);
  const ticks = remainder(node("ABS", [count], typeOfAll([count])), 86_400 * 10 ** type.scale);
  return node("TO_TIME", [ticks, text(unit)], type);
}

function toTimestamp(scope, depth) {
  const args = [scope.make("date", depth), scope.make("time", depth)];
  return node("TO_TIMESTAMP", args, { kind: "timestamp", scale: args[1].type.scale });
}

export const FUNCTIONS = {
  number: NUMBERS,
  double: DOUBLES,
  text: TEXTS,
  unicode: UNICODES,
  date: DATES,
  time: [toTime],
  timestamp: [toTimestamp, toTimestamp, interval],
};
