// Plain queries on edges that chance reaches too seldom for a short run.
import { add, decimal } from "../interpreter/numbers.js";
import { valueOf } from "../interpreter/records.js";
import { areComparable } from "./conditions.js";
import { operandsOf } from "./queries.js";

const isDecimal = ({ field }) => field.kind === "number" && !field.precision;
const isNegative = (value) => value?.units < 0;

/** A literal just beside a value, with more decimals than its field. Below zero, it rounds away. */
function betweenValues(dice, source, operands) {
  const decimals = operands.filter((one) => isDecimal(one) && one.samples[0]);
  const operand = decimals.find(({ samples }) => samples.some(isNegative)) ?? dice.pick(decimals);
  if (!operand) return [];
  const value = operand.samples.find(isNegative) ?? operand.samples[0];
  const number = add(value, decimal(dice.pick([-1, -1, 1]), value.scale + 1));
  const operator = dice.pick(["<", "<=", ">", ">="]);
  const where = { test: "compare", operand, operator, literal: { number } };
  return [{ sources: [source], where, columns: [operand], unselected: [] }];
}

/** A key range that starts and ends at the first record's own key. */
function ownKey(source, operands) {
  const [first] = source.files.flat();
  const keyOf = ({ field }) => valueOf(first, field);
  const operand = operands.find((one) => isDecimal(one) && keyOf(one)?.units !== undefined);
  if (!operand) return [];
  const bound = { operand, literal: { number: keyOf(operand) } };
  return [{ sources: [source], fromKey: bound, toKey: bound, columns: [operand], unselected: [] }];
}

/** A join of the two text fields that differ most in length. */
function unequalKeys(sources, [lefts, rights]) {
  const gap = ([a, b]) => Math.abs(a.field.length - b.field.length);
  const [pair] = lefts
    .flatMap((a) => rights.map((b) => [a, b]))
    .filter(([a, b]) => a.field.kind === "text" && areComparable(a, b))
    .sort((a, b) => gap(b) - gap(a));
  if (!pair) return [];
  const join = { kind: "INNER", on: [pair], nosort: [false, false] };
  return [{ sources, join, columns: pair, unselected: [] }];
}

export function edgeQueries(dice, sources) {
  const sides = sources.map((source, side) => operandsOf(dice, source, side, false));
  return [
    ...betweenValues(dice, sources[0], sides[0]),
    ...ownKey(sources[0], sides[0]),
    ...unequalKeys(sources, sides),
  ];
}
