// Expressions in DuckDB's SQL. A number is always a DECIMAL(38, scale), and a date the number
// yyyyddd, which has room for "no date" and pseudo-dates.
import { PSEUDO_DATES } from "../generate/tables.js";
import { COLLATION, textOf } from "../interpreter/values.js";
import { caseParts, isText } from "../tree.js";
import { quoted } from "./mqfl.js";

export function typeText(type) {
  if (isText(type)) return "VARCHAR";
  const { kind, scale } = type;
  return { number: `DECIMAL(38, ${scale})`, date: "INTEGER" }[kind] ?? kind.toUpperCase();
}

export function valueText(value, type) {
  const text =
    value === null ? "NULL" : quoted(type.kind === "date" ? String(value) : textOf(value, type));
  return `CAST(${text} AS ${typeText(type)})`;
}

const RANKS = String.fromCharCode(...Array.from(COLLATION, (_, at) => 0x100 + at));

/** What is equal where the value is. */
export const padless = (sql, type) => (isText(type) ? `rtrim(${sql})` : sql);

/** What sorts as the value does. A blank is the lowest character, so padding changes nothing. */
export function sortable(sql, type) {
  if (!isText(type) || type.kind === "unicode") return padless(sql, type);
  return `translate(rtrim(${sql}), ${quoted(COLLATION)}, '${RANKS}')`;
}

/** Undoes `sortable`. */
const restored = (sql, type) =>
  type.kind === "text" ? `translate(${sql}, '${RANKS}', ${quoted(COLLATION)})` : sql;

const units = (sql) => `CAST(replace(CAST(${sql} AS VARCHAR), '.', '') AS HUGEINT)`;

/** DuckDB divides in doubles. This cuts the quotient one digit late, and rounds that. */
function division(dividend, divisor, divisorScale, scale) {
  const shifted = `${units(dividend)} * CAST('1${"0".repeat(5 + divisorScale)}' AS HUGEINT)`;
  const unit = `CAST('0.${"0".repeat(scale)}1' AS DECIMAL(38, ${scale + 1}))`;
  const cut = `CAST((${shifted}) // nullif(${units(divisor)}, 0) AS DECIMAL(38, 0))`;
  return `round(${cut} * ${unit}, ${scale})`;
}

const int = (sql) => `CAST(${sql} AS INTEGER)`;

/** By way of text, since that rounds only once. */
const double = (sql, { kind }) =>
  kind === "double" ? sql : `CAST(CAST(${sql} AS VARCHAR) AS DOUBLE)`;

/** A date as one of DuckDB's, and anything else as it is. */
function native(sql, { kind, isOdd }) {
  if (kind !== "date") return sql;
  const real = isOdd ? `CASE WHEN ${sql} NOT IN (0, ${PSEUDO_DATES}) THEN ${sql} END` : sql;
  return `CAST(try_strptime(CAST(${real} AS VARCHAR), '%Y%j') AS DATE)`;
}

const julian = (sql, { kind }) => (kind === "date" ? int(`strftime(${sql}, '%Y%j')`) : sql);

const given = (sql, { kind, isOdd }) => (kind === "date" && isOdd ? `nullif(${sql}, 0)` : sql);

const moment = (sql, type) =>
  type.kind === "time" ? `(DATE '2000-01-01' + ${sql})` : native(sql, type);

/** Times have as many decimals as their scale. */
export function shown(sql, type) {
  const { kind, scale } = type;
  if (!kind.startsWith("time")) return `CAST(${native(sql, type)} AS VARCHAR)`;
  const text = `strftime(${moment(sql, type)}, '${kind === "time" ? "" : "%Y-%m-%d "}%H:%M:%S.%f')`;
  return scale === 6 ? text : `left(${text}, ${scale === 0 ? -7 : scale - 6})`;
}

const FORMATS = { YYYY: "%Y", MM: "%m", DDD: "%j", DD: "%d", HH: "%H", MI: "%M", SS: "%S" };

const format = ({ value }) =>
  quoted(value.replace(/YYYY|MM|DDD|DD|HH|MI|SS/g, (one) => FORMATS[one]));

function toDate([value], { args: [, pattern, firstYear], type }) {
  const text = `CAST(${value} AS VARCHAR)`;
  if (!firstYear) return julian(`try_strptime(${text}, ${format(pattern)})`, type);
  const first = firstYear.value.units;
  const year = `${first} + (TRY_CAST(left(${text}, 2) AS INTEGER) + 3000 - ${first}) % 100`;
  return julian(`try_strptime((${year}) || substr(${text}, 3), '%Y%m%d')`, type);
}

function toTime([count], { args: [, { value: unit }] }) {
  if (unit === "HHMMSS")
    return `CAST(try_strptime(lpad(CAST(${count} AS VARCHAR), 6, '0'), '%H%M%S') AS TIME)`;
  return `TIME '00:00:00' + to_milliseconds(${int(count)} * ${unit === "SECONDS" ? 1000 : 10})`;
}

function cast([value], { args: [{ type: from }], type, target, length }) {
  if (type.kind === "double") return double(value, from);
  if (length) return `CASE WHEN length(${value}) <= ${length} THEN ${value} END`;
  if (type.kind === "text") return shown(value, from);
  if (type.kind !== "number") return julian(`TRY_CAST(${native(value, from)} AS ${target})`, type);
  const exact = from.kind === "double" ? `CAST(${value} AS DECIMAL(38, 2))` : value;
  const rounded = from.kind === "text" ? exact : `round(${exact}, ${type.scale})`;
  return `TRY_CAST(${rounded} AS ${target})`;
}

const WILDCARDS = { "%": "[^.]", "<": "[A-Z@#$]", ">": "[0-9]", "*": "[^.]*" };

/** Here a period ends each qualifier. */
function acsLike([name], { args: [, { value: mask }] }) {
  const qualifier = (one) =>
    ({ "**": "([^.]*\\.)*", "*": "[^.]+\\." })[one] ??
    `${one.replace(/[%<>*]/g, (wild) => WILDCARDS[wild])}\\.`;
  const ended = `regexp_replace(rtrim(${name}), '(.)$', '\\1.')`;
  return `regexp_full_match(${ended}, '${mask.split(".").map(qualifier).join("")}')`;
}

function arithmetic(values, { op, args, type }) {
  if (type.kind === "double")
    return values.map((one, at) => double(one, args[at].type)).join(` ${op} `);
  return op === "/" ? division(...values, args[1].type.scale, type.scale) : values.join(` ${op} `);
}

const each = (wrap, values, { args }) => values.map((one, at) => wrap(one, args[at].type));

const common = (values, { type }) => values.map((one) => `CAST(${one} AS ${typeText(type)})`);

/** A function whose arguments at some places are counts. */
const counting =
  (...places) =>
  (values, { op }) =>
    `${op}(${values.map((one, at) => (places.includes(at) ? int(one) : one))})`;

const rounding = ([value], { op, args }) => `${op}(${value}, ${args[1]?.value.units ?? 0})`;

const extreme = (values, node) =>
  restored(
    `${node.op}(${each(sortable, each(given, common(values, node), node), node)})`,
    node.type,
  );

function choice(values, node) {
  const { subject, branches, otherwise } = caseParts({ ...node, args: values });
  const key = (sql) => (subject ? padless(sql, node.args[0].type) : sql);
  const whens = branches.map(([when, then]) => `WHEN ${key(when)} THEN ${common([then], node)}`);
  const last = common([otherwise ?? "NULL"], node);
  return `CASE ${subject ? key(subject) : ""} ${whens.join(" ")} ELSE ${last} END`;
}

/** Each takes its arguments as SQL, and then its node. The rest are spelt as in MQFL. */
const FORMS = {
  ...{ "+": arithmetic, "-": arithmetic, "*": arithmetic, "/": arithmetic },
  ...{ ROUND: rounding, TRUNC: rounding, GREATEST: extreme, LEAST: extreme, CASE: choice },
  ...{ SUBSTR: counting(1, 2), SUBSTRING: counting(1, 2), LEFT: counting(1), RIGHT: counting(1) },
  ...{ LPAD: counting(1), RPAD: counting(1), CAST: cast, TRY_CAST: cast },
  ...{ TO_DATE: toDate, TO_TIME: toTime, ACSLIKE: acsLike },
  negate: ([value]) => `- ${value}`,
  MOD: (values, node) => common(values, node).join(" % "),
  AND: (values) => values.join(" AND "),
  OR: (values) => values.join(" OR "),
  isNull: ([value]) => `${value} IS NULL`,
  compare: (values, node) =>
    each(/^(=|<>)$/.test(node.operator) ? padless : sortable, values, node).join(
      ` ${node.operator} `,
    ),
  BETWEEN(values, node) {
    const [value, low, high] = each(sortable, values, node);
    return `${value} BETWEEN ${low} AND ${high}`;
  },
  IN(values, node) {
    const [value, ...list] = each(padless, values, node);
    return `${value} IN (${list})`;
  },
  LIKE: ([text, pattern]) => `rtrim(${text}) LIKE replace(${pattern}, '_', '^_') ESCAPE '^'`,
  COALESCE: (values, node) => `coalesce(${each(given, common(values, node), node)})`,
  NULLIF(values, node) {
    const sides = each(given, values, node);
    return `CASE WHEN ${each(padless, sides, node).join(" = ")} THEN NULL ELSE ${sides[0]} END`;
  },
  "||": (values, node) => each(shown, values, node).join(" || "),
  POSITION: ([part, text]) => `instr(${text}, ${part})`,
  QUALIFIER: ([name, place]) => `string_split(nullif(rtrim(${name}), ''), '.')[${int(place)}]`,
  addDays: ([date, days], { args, sign, type }) =>
    julian(`${native(date, args[0].type)} ${sign} ${int(days)}`, type),
  daysBetween: (values, node) => each(native, values, node).join(" - "),
  secondsBetween(values, node) {
    const [a, b] = each(moment, values, node);
    return `CAST(epoch_us(${a}) - epoch_us(${b}) AS DECIMAL(30, 0)) * 0.000001`;
  },
  interval: ([value], { args: [{ type: from }, count], sign, unit, type }) =>
    julian(`${native(value, from)} ${sign} INTERVAL ${count.value.units} ${unit}`, type),
  EXTRACT: ([value], { part, args }) => `extract(${part} FROM ${native(value, args[0].type)})`,
  DATE_TRUNC: ([unit, value], { args, type }) =>
    julian(`date_trunc(${unit}, ${native(value, args[1].type)})`, type),
  TO_CHAR: ([value], { args }) => `strftime(${moment(value, args[0].type)}, ${format(args[1])})`,
  TO_TIMESTAMP: (values, node) => each(native, values, node).join(" + "),
};

export function operationText(node, values) {
  return FORMS[node.op]?.(values, node) ?? `${node.op}(${values})`;
}

export function aggregateText({ name, args, isDistinct, type }, value) {
  if (!value) return "count(*)";
  const from = args[0].type;
  const of = (word, sql) => `${word}(${isDistinct ? "DISTINCT " : ""}${sql})`;
  if (name === "MAX") return restored(of(name, sortable(value, from)), type);
  if (name === "MIN") return restored(of(name, sortable(given(value, from), from)), type);
  if (name !== "AVG") return of(name, padless(value, from));
  const [sum, count] = [of("sum", value), of("count", value)];
  return type.kind === "double" ? `${sum} / ${count}` : division(sum, count, 0, type.scale);
}
