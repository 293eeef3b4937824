import { compareKeys, facing } from "./compare.js";
import { is, operandsIn } from "./conditions.js";
import { Reader } from "./reader.js";

/** Whether WHERE is sure to drop a record, whatever it is joined with. Its key may then go unread. */
function isDroppedAnyway(record, side, where) {
  if (!where) return false;
  if (where.test === "and") return where.terms.some((term) => isDroppedAnyway(record, side, term));
  if (operandsIn(where).some((operand) => operand.side !== side)) return false;
  return new Reader(false).read([record, record], (row) => !is(true, where, row));
}

/** Each record with its join key. `on` holds pairs of operands. */
function* keyed(records, side, { join: { on, nosort }, where }, reader) {
  let previous;
  for (const record of records) {
    const readKey = (row) => on.map((pair) => row.value(pair[side]));
    const own = reader.read([record, record], readKey, () => isDroppedAnyway(record, side, where));
    if (!own) continue;
    if (nosort[side] && previous && compareKeys(own, previous) < 0) reader.disorders.push(record);
    previous = own;
    const key = own.map((value, at) => facing(value, on[at][side], on[at][1 - side]));
    yield { record, key };
  }
}

function* pairs(firsts, seconds, query, reader) {
  const { join } = query;
  const candidates = [...keyed(seconds, 1, query, reader)];
  const matched = new Set();
  for (const { record, key } of keyed(firsts, 0, query, reader)) {
    const matches = candidates.filter((one) => !key.includes(null) && !compareKeys(key, one.key));
    for (const match of matches) {
      matched.add(match);
      yield { key, records: [record, match.record] };
    }
    if (matches.length === 0 && /LEFT|FULL/.test(join.kind)) yield { key, records: [record] };
  }
  if (!/RIGHT|FULL/.test(join.kind)) return;
  for (const one of candidates) {
    if (!matched.has(one)) yield { key: one.key, records: [undefined, one.record] };
  }
}

/** Gives the rows of a join, each as a record of either source. */
export function* joined(firsts, seconds, query, reader) {
  let rows = pairs(firsts, seconds, query, reader);
  if (query.join.nosort.every(Boolean)) rows = [...rows].sort((a, b) => compareKeys(a.key, b.key));
  for (const { records } of rows) yield records;
}
