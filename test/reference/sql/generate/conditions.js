// Ways to make a condition. Each takes a scope and a depth, and may give undefined.
import { ORDERS } from "../../interpreter/conditions.js";
import { isRealDate, textOf } from "../interpreter/values.js";
import { BOOLEAN, fits, node, quotient, typeOfAll } from "../tree.js";
import {
  acsMask,
  anyLiteral,
  integer,
  likePattern,
  literal,
  nullLike,
  text,
  today,
} from "./literals.js";

export const condition = (op, args, rest) => node(op, args, BOOLEAN, rest);

/** DuckDB compares numbers only where one type holds them all. */
const test = (op, args, rest) =>
  args.every(Boolean) && fits(typeOfAll(args)) ? condition(op, args, rest) : undefined;

export const comparison = (operator, a, b) => test("compare", [a, b], { operator });

export const anyOperator = (dice) => dice.pick(Object.keys(ORDERS));

export function joined(op, terms) {
  const present = terms.filter(Boolean);
  return present.length > 1 ? condition(op, present) : present[0];
}

export const sometimesNot = (dice, term) =>
  dice.chance(0.35) ? condition("NOT", [term], { isInfix: dice.chance(0.8) }) : term;

/** A literal that may well equal the expression. */
export function literalNear(dice, { type: { kind, samples = [] } }) {
  const value = dice.pick(samples);
  const isUsable = value !== undefined && (kind !== "date" || isRealDate(value));
  return isUsable ? literal(kind, value) : anyLiteral(dice, kind);
}

function withLiteral(scope, depth) {
  const { dice } = scope;
  const operand = scope.varying(scope.anyKind(), depth);
  if (!operand) return undefined;
  let other = literalNear(dice, operand);
  if (operand.op === "column" && operand.type.kind === "date") {
    const [date, iso] = [String(other.value), `'${textOf(other.value, other.type)}'`];
    other = dice.pick([
      other,
      today("*"),
      ...[date, iso].map((written) => ({ ...other, written })),
    ]);
  }
  const sides = other.written || dice.chance(0.85) ? [operand, other] : [other, operand];
  return comparison(anyOperator(dice), ...sides);
}

function withOther(scope, depth) {
  const kind = scope.anyKind();
  return comparison(anyOperator(scope.dice), scope.varying(kind, depth), scope.make(kind, depth));
}

function listed(scope, depth, op, least, most) {
  const { dice } = scope;
  const operand = scope.varying(scope.anyKind(), depth);
  const member = () => {
    if (dice.chance(0.05)) return nullLike(operand);
    return dice.chance(0.8) ? literalNear(dice, operand) : scope.make(operand.type.kind, 0);
  };
  return operand && sometimesNot(dice, test(op, [operand, ...dice.list(least, most, member)]));
}

function matching(scope, depth) {
  const { dice } = scope;
  const [op, name, draw] = dice.pick([
    ["LIKE", "PATTERN", likePattern],
    ["ACSLIKE", "MASK", acsMask],
  ]);
  const pattern = dice.chance(0.3) ? scope.parameter(name) : text(draw(dice));
  return sometimesNot(dice, condition(op, [scope.varying("text", depth), pattern]));
}

/** The division must not be tried where the term before it has decided. */
function guardedDivision(scope, depth) {
  const [op, operator] = scope.dice.pick([
    ["AND", "<>"],
    ["OR", "="],
  ]);
  const divisor = scope.varying("number", 0);
  const division = divisor && quotient(scope.make("number", depth), divisor);
  return condition(op, [
    comparison(operator, divisor, integer(0)),
    comparison(">", division, integer(1)),
  ]);
}

/** The planner takes the shared term out of these. */
function withSharedTerm(scope, depth) {
  const shared = scope.make("boolean", depth);
  const branch = () => joined("AND", scope.dice.some(2, 2, [shared, scope.make("boolean", 0)]));
  return condition("OR", scope.dice.list(2, 3, branch));
}

/** Times whose scale the language leaves open, so they are only compared. */
function withTimeOfAnyScale(scope, depth) {
  const { dice } = scope;
  const kind = dice.pick(["time", "timestamp"]);
  const cast = (operand, type) => node("CAST", [operand], type, { target: kind.toUpperCase() });
  const moment = scope.make("timestamp", depth);
  const { value, type } = anyLiteral(dice, kind);
  const other = dice.either(
    () => scope.parameter(kind === "time" ? "NOON" : "MOMENT"),
    () => cast(text(textOf(value, type)), type),
    () => cast(kind === "time" ? moment : scope.make("date", depth), { kind, scale: 6 }),
    () =>
      kind === "timestamp" &&
      node("DATE_TRUNC", [text(dice.pick(["YEAR", "MONTH", "DAY"])), moment], typeOfAll([moment])),
  );
  return comparison(anyOperator(dice), scope.make(kind, depth), other);
}

function acrossPages(scope) {
  const sides = scope.dice.some(2, 2, [scope.atom("foreign"), scope.atom("text")]);
  return comparison(scope.dice.pick(["=", "=", "<>"]), ...sides);
}

const nullTest = (scope, depth) =>
  sometimesNot(scope.dice, condition("isNull", [scope.varying(scope.anyKind(), depth)]));

const terms = (op) => (scope, depth) =>
  condition(
    op,
    scope.dice.list(2, 3, () => scope.make("boolean", depth)),
  );

/** A subquery here cannot just filter the rows. */
const orSubquery = (scope, depth) =>
  scope.subquery &&
  condition(
    "OR",
    scope.dice.some(2, 2, [scope.make("boolean", depth), scope.subquery(scope, "boolean")]),
  );

/** Tests of values. */
export const PREDICATES = [
  ...[withLiteral, withLiteral, withLiteral, withOther, withOther, nullTest, matching, acrossPages],
  (scope, depth) => listed(scope, depth, "IN", 1, 4),
  (scope, depth) => listed(scope, depth, "BETWEEN", 2, 2),
];

export const CONDITIONS = [
  ...PREDICATES,
  ...[terms("AND"), terms("OR"), terms("OR"), terms("OR")],
  ...[guardedDivision, withSharedTerm, withTimeOfAnyScale, orSubquery, orSubquery],
  (scope, depth) => condition("NOT", [scope.make("boolean", depth)]),
];
