// The language, done the slow and plain way. Nothing in this folder imports the product.
import { aggregate } from "./aggregates.js";
import { compare, compareKeys } from "./compare.js";
import { conjunctsOf, is, literalValue, operandsIn } from "./conditions.js";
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

function sourceRows(query, files, reader) {
  const firsts = withinKeys(files[0], query, reader);
  return query.join ? joined(firsts, files[1].flat(), query, reader) : firsts;
}

/** For each row that WHERE keeps, the values of some operands. An aggregate gives its argument. */
function* select(query, operands, files, reader) {
  const { where } = query;
  for (const records of sourceRows(query, files, reader)) {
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
  for (const row of rows) if (taken.push(row) === limit) break;
  return taken;
}

/** A term of HAVING that has no aggregate means what it would at the end of WHERE. */
function withFieldTestsInWhere(query) {
  const hasAggregate = (term) => operandsIn(term).some(({ aggregate }) => aggregate);
  const all = (terms) => (terms.length > 0 ? { test: "and", terms } : undefined);
  const terms = conjunctsOf(query.having);
  const where = all([...conjunctsOf(query.where), ...terms.filter((term) => !hasAggregate(term))]);
  return { ...query, where, having: all(terms.filter(hasAggregate)) };
}

/**
 * The files without the records that hold an invalid value which the query needs, and how many
 * those are. Once some are gone, an outer join may need values of others.
 */
function withoutInvalid(query, operands, files) {
  for (let skipped = 0; ;) {
    // A record with an invalid key goes first, so it never has a row.
    const [ofKeys, ofValues] = [new Reader(false), new Reader(true)];
    Array.from(sourceRows(query, files, ofKeys));
    if (ofKeys.faults.length === 0) Array.from(select(query, operands, files, ofValues));
    const faults = [...ofKeys.faults, ...ofValues.faults].flat();
    if (faults.length === 0) return { files, skipped };
    const bad = [0, 1].map(
      (at) => new Set(faults.filter(({ side }) => side === at).map(({ record }) => record)),
    );
    files = files.map((list, side) =>
      list.map((records) => records.filter((one) => !bad[side].has(one))),
    );
    skipped += bad[0].size + bad[1].size;
  }
}

/**
 * Runs a query, as generate/queries.js makes them. It gives `rows` of values and the number of
 * records `skipped`, or else as `culprits` the records that its failure may name.
 * @param filesOf gives a source's records, as a list for each data set
 */
export function interpret(written, filesOf, onInvalid) {
  if (written.limit === 0) {
    // A job may start its work before it finds that no row is wanted.
    const { culprits } = interpret({ ...written, limit: 1 }, filesOf, onInvalid);
    return { rows: [], skipped: 0, culprits };
  }
  const query = withFieldTestsInWhere(written);
  const operands = [...query.columns, ...query.unselected];
  const all = query.sources.map(filesOf);
  const { files, skipped } =
    onInvalid === "skip" ? withoutInvalid(query, operands, all) : { files: all };
  const reader = new Reader(onInvalid === "null");
  let rows = select(query, operands, files, reader);
  if (query.isGrouped) rows = group(rows, operands, query);
  if (query.order) rows = sort(rows, operands, query);
  rows = take(rows, query.limit);

  const faults = onInvalid === "fail" ? reader.faults : [];
  const recordsOf = (some) => some.flat().map(({ record }) => record);
  if (reader.disorders.length > 0) return { culprits: [...reader.disorders, ...recordsOf(faults)] };
  return faults.length > 0
    ? { culprits: recordsOf(faults.slice(0, 1)) }
    : { rows, skipped, culprits: [] };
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
