// The language, done the slow and plain way. Nothing in this folder imports the product.
import { aggregate } from "./aggregates.js";
import { compare, compareKeys } from "./compare.js";
import { is, literalValue } from "./conditions.js";
import { isoText, isPseudoDate } from "./dates.js";
import { hexOf } from "./decode.js";
import { joined } from "./join.js";
import { decimal, numberText, shortest, toDouble } from "./numbers.js";
import { Reader } from "./reader.js";

/** Text is compared only as far as the literal goes. */
function compareWithBound({ operand, literal }, row) {
  const value = row.value(operand, literal.days !== undefined);
  const bound = literalValue(literal, operand.field);
  if (!value?.bytes) return compare(value, bound);
  const cut = (text) => ({
    ...text,
    bytes: text.bytes.slice(0, (literal.hex ?? bound.bytes).length),
  });
  return compare(cut(value), cut(bound));
}

function* withinKeys(files, { fromKey, toKey }, reader) {
  for (const records of files) {
    for (const record of records) {
      const place = reader.read([record], (row) => {
        if (toKey && compareWithBound(toKey, row) > 0) return "above";
        return fromKey && compareWithBound(fromKey, row) < 0 ? "below" : "within";
      });
      if (place === "above") break;
      if (place === "within") yield record;
    }
  }
}

/** For each row that WHERE keeps, the values of some operands. An aggregate gives its argument. */
function* select(query, operands, filesOf, reader) {
  const { sources, join, where } = query;
  const firsts = withinKeys(filesOf(sources[0]), query, reader);
  const rows = join ? joined(firsts, filesOf(sources[1]).flat(), query, reader) : firsts;
  for (const records of rows) {
    const values = reader.read([records].flat(), (row) => {
      if (where && !is(true, where, row)) return undefined;
      return operands.map((one) =>
        one.aggregate ? (one.of ? row.value(one.of) : decimal(1)) : row.value(one),
      );
    });
    if (values) yield values;
  }
}

/** Lists of the rows that have equal keys, in order of first appearance. */
function partition(rows, keyOf) {
  const groups = new Map();
  for (const row of rows) {
    const key = keyOf(row).map(
      (value) => value && (value.bytes ? hexOf(value.bytes) : numberText(value)),
    );
    const name = JSON.stringify(key);
    if (!groups.has(name)) groups.set(name, []);
    groups.get(name).push(row);
  }
  return [...groups.values()];
}

function group(rows, operands, { columns, having }) {
  const groups = partition(rows, (row) => row.filter((_, at) => !operands[at].aggregate));
  if (groups.length === 0 && operands.every((one) => one.aggregate)) groups.push([]);
  const summarize = (members) =>
    operands.map((one, at) => {
      const values = members.map((row) => row[at]);
      return one.aggregate ? aggregate(one, values.filter(Boolean)) : values[0];
    });
  return groups
    .map(summarize)
    .filter((row) => !having || is(true, having, { value: (one) => row[operands.indexOf(one)] }))
    .map((row) => row.slice(0, columns.length));
}

function sort(rows, operands, { order, isDistinct }) {
  const keyOf = (row) => order.map(({ operand }) => row[operands.indexOf(operand)]);
  const descending = order.map(({ isDescending }) => isDescending);
  const kept = isDistinct ? partition(rows, keyOf).map(([first]) => first) : [...rows];
  return kept.sort((a, b) => compareKeys(keyOf(a), keyOf(b), descending));
}

function take(rows, limit = Infinity) {
  const taken = [];
  if (limit > 0) for (const row of rows) if (taken.push(row) === limit) break;
  return taken;
}

/**
 * Runs a query, as generate/queries.js makes them. It gives `rows` of values unless the job must
 * fail, and as `culprits` the records that a failure may name.
 * @param filesOf gives a source's records, as a list for each data set
 */
export function interpret(query, filesOf, onInvalid) {
  const reader = new Reader(onInvalid === "null");
  const operands = [...query.columns, ...query.unselected];
  let rows = select(query, operands, filesOf, reader);
  if (query.isGrouped) rows = group(rows, operands, query);
  if (query.order) rows = sort(rows, operands, query);
  rows = take(rows, query.limit);

  const faults = onInvalid === "fail" ? reader.faults : [];
  const recordsOf = (some) => some.flatMap(({ records }) => records);
  if (reader.disorders.length > 0) return { culprits: [...reader.disorders, ...recordsOf(faults)] };
  const fatal = faults.findIndex(({ isAvoidable }) => !isAvoidable);
  return fatal < 0
    ? { rows, culprits: recordsOf(faults) }
    : { culprits: recordsOf(faults.slice(0, fatal + 1)) };
}

/** A value as JSON Lines shows it. */
export function jsonText(value, { kind, storage, precision }) {
  if (value === null) return "null";
  if (kind === "text" && storage === "hex") return `"${hexOf(value.bytes)}"`;
  if (kind === "text") return JSON.stringify(value.page.decode(value.bytes).replace(/[ \0]+$/, ""));
  if (precision) return String(shortest(toDouble(value), precision));
  if (kind === "number") return numberText(value);
  const julian = Number(value.units);
  if (julian === 0) return "null";
  return `"${isPseudoDate(julian) ? String(julian).padStart(7, "0") : isoText(julian)}"`;
}
