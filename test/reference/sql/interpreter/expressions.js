// A `place` has the current `rows` by alias, a group's `members`, and `rowsOf` for subqueries.
import { add, decimal } from "../../interpreter/numbers.js";
import { caseParts } from "../tree.js";
import { apply, divided, holds } from "./functions.js";
import { compare, isRealDate, keyOf, scaled } from "./values.js";

/** AND is decided by false and OR by true, and neither looks further. */
function logic(decider, items, truthOf) {
  let result = !decider;
  for (const item of items) {
    const truth = truthOf(item);
    if (truth === decider) return decider;
    if (truth === null) result = null;
  }
  return result;
}

const isAmong = (value, values, type) => logic(true, values, (one) => holds("=", value, one, type));

const extreme = (values, type, sign) =>
  values.reduce(
    (best, one) => (sign * compare(one, best, type) > 0 ? one : best),
    values[0] ?? null,
  );

/** "No date" becomes NULL. */
function given(expression, place) {
  const value = evaluate(expression, place);
  return expression.type.kind === "date" && value === 0 ? null : value;
}

const allGiven = (args, place) => args.map((one) => given(one, place)).filter((v) => v !== null);

function aggregate({ name, args: [argument], isDistinct, type }, { members }) {
  if (!argument) return decimal(members.length);
  let values = members.map((member) => evaluate(argument, member)).filter((one) => one !== null);
  if (isDistinct) values = [...new Map(values.map((one) => [keyOf([one]), one])).values()];
  if (name === "COUNT") return decimal(values.length);
  if (name === "MIN" && type.kind === "date") values = values.filter((date) => date !== 0);
  if (values.length === 0) return null;
  if (name === "MIN" || name === "MAX") return extreme(values, type, name === "MAX" ? 1 : -1);
  if (type.kind === "double")
    return values.reduce((a, b) => a + b) / (name === "AVG" ? values.length : 1);
  return name === "AVG" ? divided(values.reduce(add), decimal(values.length)) : values.reduce(add);
}

function choose(expression, place) {
  const { subject, branches, otherwise } = caseParts(expression);
  const isTaken = (value) =>
    subject ? holds("=", evaluate(subject, place), value, subject.type) : value;
  const chosen = branches.find(([when]) => isTaken(evaluate(when, place)))?.[1] ?? otherwise;
  return chosen ? evaluate(chosen, place) : null;
}

/** What does not simply give NULL for NULL. */
const FORMS = {
  literal: ({ value }) => value,
  parameter: ({ value }) => value,
  column: ({ alias, index }, { rows }) => rows[alias]?.[index] ?? null,
  key: ({ args }, place) => evaluate(args[0], place),
  aggregate,
  CASE: choose,
  AND: ({ args }, place) => logic(false, args, (one) => evaluate(one, place)),
  OR: ({ args }, place) => logic(true, args, (one) => evaluate(one, place)),
  compare: ({ operator, args: [a, b] }, place) =>
    holds(operator, evaluate(a, place), evaluate(b, place), a.type),
  isNull: ({ args }, place) => evaluate(args[0], place) === null,
  BETWEEN({ args }, place) {
    const [value, low, high] = args.map((one) => evaluate(one, place));
    const truths = [holds(">=", value, low, args[0].type), holds("<=", value, high, args[0].type)];
    return logic(false, truths, (truth) => truth);
  },
  IN({ args }, place) {
    const [value, ...list] = args.map((one) => evaluate(one, place));
    return isAmong(value, list, args[0].type);
  },
  COALESCE: ({ args }, place) => args.reduce((value, one) => value ?? given(one, place), null),
  NULLIF: ({ args: [a, b] }, place) =>
    holds("=", given(a, place), given(b, place), a.type) ? null : given(a, place),
  GREATEST: ({ args, type }, place) => extreme(allGiven(args, place), type, 1),
  LEAST: ({ args, type }, place) => extreme(allGiven(args, place), type, -1),
  exists: ({ query }, place) => place.rowsOf(query, place.rows).length > 0,
  inQuery: ({ query, args: [operand] }, place) =>
    isAmong(evaluate(operand, place), place.rowsOf(query, place.rows).flat(), operand.type),
  scalar({ query }, place) {
    const rows = place.rowsOf(query, place.rows);
    if (rows.length > 1) throw new Error("a subquery gives several rows");
    return rows[0]?.[0] ?? null;
  },
};

export function evaluate(expression, place) {
  const { op, args, type } = expression;
  if (FORMS[op]) return scaled(FORMS[op](expression, place), type);
  const values = args.map((one) => evaluate(one, place));
  const isMissing = (value, at) =>
    value === null || (args[at].type.kind === "date" && !isRealDate(value));
  return values.some(isMissing) ? null : scaled(apply(expression, values), type);
}
