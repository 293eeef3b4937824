import { compare, facing } from "./compare.js";
import { addDays } from "./dates.js";
import { decimal, fromDouble, PRECISIONS, toDouble } from "./numbers.js";
import { isAcsLike, isLike } from "./patterns.js";

export const TODAY = 2024060;

/** What a literal means beside a field. */
export function literalValue({ text, hex, number, date, days }, { page, length, precision }) {
  if (text !== undefined) return { bytes: page.encode(text), page };
  if (hex) return { bytes: [...hex, ...Array(length - hex.length).fill(0)], page };
  if (!number) return decimal(date ?? addDays(TODAY, days));
  return precision ? fromDouble(PRECISIONS[precision](toDouble(number))) : number;
}

export const ORDERS = { "=": [0], "<>": [-1, 1], "<": [-1], ">": [1], "<=": [-1, 0], ">=": [0, 1] };

/** The tests of one value that is not NULL. */
const TESTS = {
  compare: (value, { operator, literal, operand }) =>
    ORDERS[operator].includes(compare(value, literalValue(literal, operand.field))),
  in: (value, { literals, operand }) =>
    literals.some((literal) => compare(value, literalValue(literal, operand.field)) === 0),
  like: ({ bytes, page }, { pattern }) => isLike(page.decode(bytes), pattern),
  acslike: ({ bytes, page }, { pattern }) => isAcsLike(page.decode(bytes), pattern),
  on: ({ bytes }, { mask }) => (bytes[0] & mask) === mask,
  off: ({ bytes }, { mask }) => (bytes[0] & mask) === 0,
  mixed: ({ bytes }, { mask }) => (bytes[0] & mask) !== 0,
};

function compareFields({ operand, operator, other }, row) {
  if (operand.field.kind === "text" && row.value(operand) === null) return null;
  const [a, b] = [
    [operand, other],
    [other, operand],
  ].map(([one, opposite]) => {
    const value = row.value(one, opposite.field.kind === "date");
    return facing(value, one, opposite);
  });
  return a === null || b === null ? null : ORDERS[operator].includes(compare(a, b));
}

/** True, false, or null for unknown. */
function truthOf(predicate, row) {
  const { test, operand, literal } = predicate;
  if (test === "fields") return compareFields(predicate, row);
  if (test === "numeric") return row.holdsNumber(operand);
  const value = row.value(operand, literal?.days !== undefined);
  if (test === "null") return value === null;
  return value === null ? null : TESTS[test](value, predicate);
}

/** Whether a condition is surely `wanted`. It reads from the left, and only until that is known. */
export function is(wanted, condition, row) {
  const { test, terms, term } = condition;
  if (test === "not") return is(!wanted, term, row);
  if (!terms) return truthOf(condition, row) === wanted;
  const needsAll = (test === "and") === wanted;
  return terms[needsAll ? "every" : "some"]((one) => is(wanted, one, row));
}

export function predicatesIn(condition) {
  const { term, terms = term && [term] } = condition;
  return terms ? terms.flatMap(predicatesIn) : [condition];
}

/** Every operand that a condition names. */
export function operandsIn(condition) {
  return predicatesIn(condition).flatMap(({ operand, other }) => [operand, other].filter(Boolean));
}

/** The terms that must all be true. */
export function conjunctsOf(condition, wanted = true) {
  if (!condition) return [];
  const { test, terms, term } = condition;
  if (test === "not") return conjunctsOf(term, !wanted);
  if (terms && (test === "and") === wanted) return terms.flatMap((one) => conjunctsOf(one, wanted));
  return [wanted ? condition : { test: "not", term: condition }];
}
