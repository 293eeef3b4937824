// Literals, and the parameters of a job.
import { anyNumber } from "../../generate/values.js";
import { TODAY } from "../../interpreter/conditions.js";
import { addDays } from "../../interpreter/dates.js";
import { abs, add, decimal } from "../../interpreter/numbers.js";
import { midnightOf, textOf } from "../interpreter/values.js";
import { numberType } from "../tree.js";
import { anyCode, anyDay, anyName } from "./tables.js";

function typeOf(kind, value) {
  const { units, scale } = value;
  if (kind === "number") return numberType(Math.max(String(abs(units)).length - scale, 1), scale);
  return { kind, scale, isLoose: kind === "text" && value.endsWith(" ") };
}

export const literal = (kind, value, rest) => ({
  ...{ op: "literal", args: [], type: typeOf(kind, value), value },
  ...rest,
});

export const integer = (value) => literal("number", decimal(value));

export const text = (value) => literal("text", value);

export const nullLike = ({ type }) => ({ op: "literal", args: [], type, value: null });

export const today = (written) => literal("date", TODAY, { written });

const anyTime = (dice) =>
  dice.either(
    () => decimal(dice.pick([0, 5, 43_200, 86_399, dice.int(0, 86_399)])),
    () => decimal(dice.int(0, 8_639_999), 2),
  );

const VALUES = {
  number: (dice) =>
    dice.chance(0.9)
      ? decimal(dice.int(-3, 12), dice.pick([0, 0, 0, 0, 1, 2]))
      : anyNumber(dice, { digits: dice.pick([5, 16, 20]), scale: dice.pick([0, 3]) }),
  double: (dice) => dice.int(-20, 40) / 4,
  text: (dice) =>
    dice.pick([anyCode(dice), anyCode(dice), `${anyCode(dice)} `, ".", anyName(dice)]),
  date: anyDay,
  time: anyTime,
  timestamp: (dice) => add(midnightOf(anyDay(dice)), anyTime(dice)),
  boolean: (dice) => dice.chance(0.5),
};

export const anyLiteral = (dice, kind) => literal(kind, VALUES[kind](dice));

export const likePattern = (dice) =>
  dice.pick(["A%", "%A%", "%B", "%", "A", "%.LOAD", "%1%", "A_%", "%.%.%", "a%b", "%0"]);

export const acsMask = (dice) =>
  dice.pick(["**", "*", "*.*", "A*.**", "**.LOAD", "SYS>.**", "<*", "%%", "**.A.**", "*.%*.**"]);

/** Expressions, each with its `declared` type and a `preset` default, a `setting` or both. */
export function makeParameters(dice) {
  const days = dice.int(-40, -1);
  const any = (kind) => () => VALUES[kind](dice);
  const all = [
    ["COUNTED", "INTEGER", "number", () => decimal(dice.int(-2, 6)), numberType(10)],
    ["LARGE", "BIGINT", "number", () => decimal(dice.pick([3n, 2n ** 53n + 1n])), numberType(19)],
    ["PRICE", "DECIMAL(7, 2)", "number", () => decimal(dice.int(-50, 500), 2), numberType(5, 2)],
    ["FACTOR", "DOUBLE", "double", any("double")],
    ["WORD", "VARCHAR", "text", () => anyCode(dice)],
    ["SHORT", "CHAR(2)", "text", () => dice.pick(["AB", "ab", "10"])],
    ["SINCE", "DATE", "date", any("date")],
    ["RECENT", "DATE", "date", () => addDays(TODAY, days)],
    ["PATTERN", "VARCHAR", "text", () => likePattern(dice)],
    ["MASK", "VARCHAR", "text", () => acsMask(dice)],
    ["NOON", "TIME", "time", any("time")],
    ["MOMENT", "TIMESTAMP", "timestamp", any("timestamp")],
  ];
  return all.map(([name, declared, kind, draw, type]) => {
    const given = literal(kind, draw());
    const setting = name === "RECENT" ? `*${days}` : textOf(given.value, given.type);
    const way = dice.pick([
      { preset: given },
      { setting },
      { preset: literal(kind, draw()), setting },
    ]);
    return { ...given, op: "parameter", name, declared, type: type ?? given.type, ...way };
  });
}
