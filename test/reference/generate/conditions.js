// An operand is `{ side, field }`, with `samples`: some values that it takes.
import { ORDERS } from "../interpreter/conditions.js";
import { isPseudoDate } from "../interpreter/dates.js";
import { add, decimal, PRECISIONS, printed, shortest, toDouble } from "../interpreter/numbers.js";
import { anyDate, anyNumber, anyText } from "./values.js";

const OPERATORS = Object.keys(ORDERS);

/** Bytes mean little where X'00' may stand for a blank. */
const hasOwnBytes = ({ kind, isNulBlank }) => kind === "text" && !isNulBlank;

/** Whether it is a plain number that may face a date. */
const isSevenDigits = ({ kind, storage, digits, scale }) =>
  kind === "number" && /zoned|packed/.test(storage) && digits === 7 && scale === 0;

function sampleText(dice, { field, samples }) {
  const sample = dice.chance(0.9) && dice.pick(samples);
  const text = sample ? field.page.decode(sample.bytes) : anyText(dice);
  return [...text]
    .filter((one) => one >= " " && one !== "\x7f" && field.page.has(one))
    .join("")
    .trimEnd();
}

function textLiteral(dice, operand) {
  const { field, samples } = operand;
  if (hasOwnBytes(field) && dice.chance(field.storage === "hex" ? 0.8 : 0.15)) {
    const bytes = dice.pick(samples)?.bytes ?? [0];
    return { hex: dice.chance(0.5) ? bytes : bytes.slice(0, dice.int(1, bytes.length)) };
  }
  const text = sampleText(dice, operand);
  const changed = dice.pick([
    text,
    text,
    text,
    text.slice(0, dice.int(0, text.length)),
    `${text} `,
    `${text}A`,
  ]);
  return { text: changed || " " };
}

function numberLiteral(dice, { field, samples }) {
  let number =
    (dice.chance(0.85) && dice.pick(samples)) || anyNumber(dice, { digits: dice.int(1, 38) });
  if (field.precision) {
    number = printed(shortest(PRECISIONS[field.precision](toDouble(number)), field.precision));
  }
  const nudge = decimal(dice.pick([1, -1]), number.scale + dice.pick([0, 1, 20]));
  return { number: dice.chance(0.3) ? add(number, nudge) : number };
}

function dateLiteral(dice, { samples }) {
  const isQuoted = dice.chance(0.3);
  if (dice.chance(0.3))
    return { days: dice.pick([0, 1, -1, -60, dice.int(-9000, 5000)]), isQuoted };
  const date =
    dice.chance(0.7) && samples.length > 0 ? Number(dice.pick(samples).units) : anyDate(dice);
  return { date, isQuoted, isIso: date > 0 && !isPseudoDate(date) && dice.chance(0.3) };
}

export function makeLiteral(dice, operand) {
  return { text: textLiteral, number: numberLiteral, date: dateLiteral }[operand.field.kind](
    dice,
    operand,
  );
}

function likePattern(dice, operand) {
  let pattern = sampleText(dice, operand);
  for (let count = dice.int(0, 3); count > 0; count--) {
    const from = dice.pick([0, pattern.length, dice.int(0, pattern.length)]);
    const to = dice.pick([from, pattern.length - 1, dice.int(from, pattern.length)]);
    pattern = `${pattern.slice(0, from)}%${pattern.slice(Math.max(from, to))}`;
  }
  return (pattern || "%") + dice.pick(["", "", "", "", " ", " %"]);
}

function acsMask(dice, operand) {
  const blur = (one) =>
    dice.chance(0.7) ? one : dice.pick(["%", "*", /\d/.test(one) ? ">" : "<", "<"]);
  const qualifiers = sampleText(dice, operand)
    .replace(/[^\w.@#$]/g, "%")
    .split(".")
    .slice(0, 5);
  const masks = qualifiers.map((qualifier) => {
    const blurred = [...qualifier].map(blur).join("").replace(/\*+/g, "*") || "*";
    return dice.pick([blurred, blurred, blurred, "*", "**", `**.${blurred}`]);
  });
  return [...masks, ...(dice.chance(0.3) ? ["**"] : [])].join(".");
}

/** Text of two code pages has a meaning only between the sources of a join. */
export function areComparable(a, b) {
  const [x, y] = [a.field, b.field];
  if (x.kind !== y.kind) return false;
  if (x.kind !== "text" || x.page === y.page) return true;
  return (
    a.side !== b.side &&
    x.storage === "char" &&
    y.storage === "char" &&
    x.page === a.home &&
    y.page === b.home
  );
}

function fieldComparison(dice, operand, operands) {
  const facesDate = (a, b) => a.field.kind === "date" && isSevenDigits(b.field);
  const fits = (one) =>
    areComparable(operand, one) || facesDate(operand, one) || facesDate(one, operand);
  const other = dice.pick(operands.filter((one) => one !== operand && fits(one))) ?? operand;
  // A character that one page lacks has no place in its order.
  const operator = dice.pick(
    other.field.page === operand.field.page || other.field.kind !== "text"
      ? OPERATORS
      : ["=", "<>"],
  );
  return { test: "fields", operator, other };
}

function predicate(dice, operands) {
  const operand = dice.pick(operands);
  const { field, isNullable, hasBytes } = operand;
  const compared = (literal) => ({
    test: "compare",
    operator: dice.pick(OPERATORS),
    literal,
    isReversed: dice.chance(0.15),
  });
  const isText = field.kind === "text" && field.storage === "char";
  const choices = [
    () => compared(makeLiteral(dice, operand)),
    () => compared(makeLiteral(dice, operand)),
    () => ({
      test: "in",
      literals: dice.list(1, dice.pick([3, 30]), () => makeLiteral(dice, operand)),
    }),
    () => fieldComparison(dice, operand, operands),
    isSevenDigits(field) && (() => compared({ days: dice.int(-3, 3) })),
    isText && (() => ({ test: "like", pattern: likePattern(dice, operand) })),
    isText && (() => ({ test: "acslike", pattern: acsMask(dice, operand) })),
    hasOwnBytes(field) &&
      (() => ({
        test: dice.pick(["on", "off", "mixed"]),
        mask: dice.pick([0x80, 0x41, 0xc1, dice.int(1, 255)]),
      })),
    hasBytes &&
      field.kind !== "date" &&
      /char|zoned|packed|edited/.test(field.storage) &&
      (() => ({ test: "numeric" })),
    isNullable && (() => ({ test: "null" })),
  ];
  return { operand, ...dice.either(...choices.filter(Boolean)) };
}

export function makeCondition(dice, operands, depth = dice.pick([0, 1, 1, 2, 3])) {
  const condition =
    depth === 0
      ? predicate(dice, operands)
      : {
          test: dice.pick(["and", "or"]),
          terms: dice.list(2, 3, () => makeCondition(dice, operands, dice.int(0, depth - 1))),
        };
  return dice.chance(0.3) ? { test: "not", term: condition, isInfix: dice.chance(0.5) } : condition;
}
