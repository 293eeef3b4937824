// Plain queries on edges that chance reaches too seldom for a short run.
import { add, decimal } from "../interpreter/numbers.js";
import { areComparable } from "./conditions.js";
import { operandsOf } from "./queries.js";

/** A literal just beside a value, with more decimals than its field. */
function betweenValues(dice, source, operands) {
  const isDecimal = ({ kind, precision }) => kind === "number" && !precision;
  const operand = dice.pick(operands.filter((one) => isDecimal(one.field) && one.samples[0]));
  if (!operand) return [];
  const [value] = operand.samples;
  const number = add(value, decimal(1, value.scale + 1));
  const operator = dice.pick(["<", "<=", ">", ">="]);
  const where = { test: "compare", operand, operator, literal: { number } };
  return [{ sources: [source], where, columns: [operand], unselected: [] }];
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
  return [...betweenValues(dice, sources[0], sides[0]), ...unequalKeys(sources, sides)];
}
