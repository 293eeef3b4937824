import { compareKeys, facing } from "./compare.js";
import { conjunctsOf, is, operandsIn, predicatesIn } from "./conditions.js";
import { Reader } from "./reader.js";

/** What a step gives for some records, or undefined if it meets an invalid value. */
const attempt = (records, step) => new Reader(false).read(records, step);

/** The terms of WHERE that concern one source alone, less those that only ask for a match. */
function guardsOf(side, { where, join }) {
  const own = conjunctsOf(where).filter((term) =>
    operandsIn(term).every((one) => one.side === side),
  );
  const isOuter = [/RIGHT|FULL/, /LEFT|FULL/][side].test(join.kind);
  const canBeMissing = isOuter && own.every((term) => attempt([], (row) => is(true, term, row)));
  return own.filter(
    (term) => !canBeMissing || predicatesIn(term).some(({ test }) => test !== "null"),
  );
}

/** Each record with its join key. `on` holds pairs of operands. */
function* keyed(records, side, query, reader) {
  const { on, nosort } = query.join;
  const guards = guardsOf(side, query);
  const readKey = (row) =>
    on.map((pair) => row.value(pair[side], pair[1 - side].field.kind === "date"));
  let previous;
  for (const record of records) {
    const alone = side === 0 ? [record] : [undefined, record];
    const drops = (guard) => attempt(alone, (row) => is(true, guard, row)) === false;
    if (!attempt(alone, readKey) && guards.some(drops)) continue;
    const own = reader.read(alone, readKey);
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
