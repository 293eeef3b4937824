import { aggregate } from "../interpreter/aggregates.js";
import { operandsIn } from "../interpreter/conditions.js";
import { INVALID } from "../interpreter/decode.js";
import { decimal } from "../interpreter/numbers.js";
import { valueOf } from "../interpreter/records.js";
import { areComparable, makeCondition, makeLiteral } from "./conditions.js";

export function operandsOf(dice, source, side, isOuter) {
  const records = dice.some(12, 12, source.files.flat());
  return source.fields.map((field) => ({
    side,
    field,
    samples: records
      .map((record) => valueOf(record, field))
      .filter((value) => value && value !== INVALID),
    isNullable: field.isNullable || isOuter,
    hasNulls: records.some((record) => valueOf(record, field) === null),
    hasBytes: source.layout !== undefined,
    home: source.layout && field.page,
  }));
}

/** Pairs the fields by which the sources ascend, so that NOSORT can be promised, or any others. */
function makeJoin(dice, kind, sources, [lefts, rights]) {
  const [first, second] = [lefts, rights].map((operands, side) =>
    sources[side].sortedBy.map((key) => operands.find(({ field }) => field === key)),
  );
  const count = dice.int(1, 2);
  const sorted = first.slice(0, count).map((left, at) => [left, second[at]]);
  if (sorted.length > 0 && sorted.every(([a, b]) => b && areComparable(a, b)) && dice.chance(0.5)) {
    const isOneOrder = sorted.every(
      ([a, b]) => a.field.kind !== "text" || a.field.page === b.field.page,
    );
    const nosort = dice.pick([
      [true, false],
      [false, true],
      ...Array(isOneOrder ? 4 : 0).fill([true, true]),
    ]);
    return { kind, on: sorted, nosort };
  }
  const pairs = lefts.flatMap((a) => rights.filter((b) => areComparable(a, b)).map((b) => [a, b]));
  const nullable = pairs.filter((pair) => pair.every(({ hasNulls }) => hasNulls));
  const on = dice.some(
    1,
    dice.pick([1, 1, 2]),
    nullable.length > 0 && dice.chance(0.5) ? nullable : pairs,
  );
  return on.length > 0 ? { kind, on, nosort: [false, false] } : undefined;
}

function makeAggregate(dice, operands) {
  // Each kind of value has its turn, however few fields are of it.
  const kind = dice.pick(["number", "number", "text", "date"]);
  const of = dice.pick(operands.filter(({ field }) => field.kind === kind));
  const sums = of?.field.kind === "number" ? ["SUM", "SUM", "SUM", "AVG", "AVG"] : [];
  const name =
    of && dice.chance(0.85) ? dice.pick(["COUNT", "MIN", "MIN", "MAX", ...sums]) : "COUNT";
  if (name === "COUNT") {
    return {
      aggregate: name,
      of: dice.chance(0.5) ? of : undefined,
      field: { kind: "number" },
      samples: [0, 1, 2, 5].map((count) => decimal(count)),
    };
  }
  const field = sums.includes(name)
    ? { kind: "number", precision: of.field.precision && "double" }
    : of.field;
  const samples = of.samples
    .map((value) => aggregate({ aggregate: name, of }, [value]))
    .filter(Boolean);
  return { aggregate: name, of, field, samples, isNullable: of.isNullable };
}

function makeGrouping(dice, operands) {
  const keys = dice.some(0, dice.pick([1, 2, 3]), operands);
  const aggregates = dice.list(keys.length > 0 ? 0 : 1, 8, () => makeAggregate(dice, operands));
  const columns = dice.some(11, 11, [...keys, ...aggregates]);
  const extra = makeAggregate(dice, operands);
  for (const key of keys) key.hasBytes = false;
  const having = dice.chance(0.35)
    ? makeCondition(dice, [...columns, extra], dice.int(0, 1))
    : undefined;
  const unselected = having && operandsIn(having).includes(extra) ? [extra] : [];
  const groupBy = dice.some(aggregates.length > 0 ? 0 : 1, 3, keys);
  return { isGrouped: true, columns, unselected, having, groupBy };
}

function makeBounds(dice, source, operands) {
  const sorted = operands.find(({ field }) => field === source.sortedBy[0]);
  const operand = (dice.chance(0.7) && sorted) || dice.pick(operands);
  const bound = () => ({ operand, literal: makeLiteral(dice, operand) });
  return dice.either(
    () => ({ fromKey: bound() }),
    () => ({ toKey: bound() }),
    () => ({ fromKey: bound(), toKey: bound() }),
  );
}

function makeOrder(dice, columns) {
  const order = dice
    .some(1, 3, columns)
    .map((operand) => ({ operand, isDescending: dice.chance(0.4) }));
  return { order, isDistinct: dice.chance(0.3) };
}

/** A statement on the first source, which it may join to the second. */
export function makeQuery(dice, candidates, { mayBeStar, mustJoin }) {
  const kind = dice.chance(mustJoin ? 1 : 0.45)
    ? dice.pick(["INNER", "LEFT", "RIGHT", "FULL", "FULL"])
    : undefined;
  const sides = candidates.map((source, side) =>
    operandsOf(dice, source, side, [/RIGHT|FULL/, /LEFT|FULL/][side].test(kind)),
  );
  const join = kind && makeJoin(dice, kind, candidates, sides);
  if (kind && !join) return makeQuery(dice, candidates, { mayBeStar });
  const operands = join ? sides.flat() : sides[0];
  const query = { sources: candidates.slice(0, join ? 2 : 1), join, unselected: [] };

  // How far a job reads is its own affair, so a broken promise is tested only on whole sources.
  const isBroken = join?.nosort.some((nosort, side) => nosort && !candidates[side].isSorted);
  if (!isBroken && dice.chance(0.2))
    Object.assign(query, makeBounds(dice, candidates[0], sides[0]));
  if (!isBroken && dice.chance(0.2)) query.limit = dice.pick([0, 1, 2, 7, 30, 100]);
  if (dice.chance(join ? 0.5 : 0.7)) query.where = makeCondition(dice, operands);

  if (dice.chance(0.4)) Object.assign(query, makeGrouping(dice, operands));
  else if (mayBeStar && dice.chance(0.1)) Object.assign(query, { isStar: true, columns: operands });
  else query.columns = dice.some(1, 5, operands);
  if (dice.chance(0.45)) Object.assign(query, makeOrder(dice, query.columns));
  return query;
}
