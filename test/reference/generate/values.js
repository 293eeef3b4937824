// Values for fields. All sources draw on one stock, so that joins and comparisons find equals.
import { addDays } from "../interpreter/dates.js";
import { TODAY } from "../interpreter/conditions.js";
import { decimal } from "../interpreter/numbers.js";

const LETTERS = "AAABBCZab0019@#$%_![]'\"€¤ \0";

export function anyText(dice, stem = "") {
  const qualifier = () => dice.text(1, 3, "AAB19@");
  return dice.either(
    () => dice.text(0, 4, LETTERS),
    () => dice.text(1, 9, "0123456789"),
    () => dice.list(1, 4, qualifier).join("."),
    () => stem.slice(0, dice.pick([3, 7, 8, 15, 24, 42, 66])) + dice.text(0, 2, LETTERS),
  );
}

/** A number for a field of so many digits: a small one, one that fills it, or one at an edge. */
export function anyNumber(dice, { digits = 9, scale = 0 }) {
  const near = (edge) => decimal(edge + BigInt(dice.int(-2, 1)), scale);
  const { units, ...rest } = dice.either(
    () => decimal(dice.int(0, 12), dice.pick([0, 0, 1, 2])),
    () => decimal(dice.text(1, digits, "0123456789"), scale),
    () => decimal(dice.text(digits, digits, "0123456789"), scale),
    () => near(10n ** BigInt(digits) - 2n),
    () => near(2n ** BigInt(dice.pick([7, 8, 15, 16, 24, 31, 32, 48, 53, 63, 64]))),
  );
  return { units: dice.chance(0.3) ? -units : units, ...rest };
}

export function anyDate(dice) {
  const year = dice.pick([1900, 1999, 2000, 2023, 2024, 2041]);
  return dice.either(
    () => addDays(TODAY, dice.int(-3, 3)),
    () => addDays(TODAY, dice.int(-9000, 5000)),
    () => 1000 * year + dice.pick([1, 59, 60, 61, 365]),
    () => dice.pick([0, 0, 1998000, 1999366, 2000366, 1999999]),
  );
}

export function makeStock(dice) {
  const stem = dice.text(70, 70, "AB.1");
  const texts = dice.list(8, 8, () => anyText(dice, stem));
  const small = dice.list(5, 5, () => decimal(dice.int(-3, 9), dice.pick([0, 0, 0, 1])));
  const large = dice.list(3, 3, () => anyNumber(dice, { digits: dice.pick([4, 15, 18]) }));
  return {
    stem,
    text: texts,
    number: [...small, ...large],
    date: dice.list(8, 8, () => anyDate(dice)),
  };
}

/** Gives a function that draws one field's values: few of them, mostly one, or nearly all different. */
export function makeDrawer(dice, field, stock) {
  const holdsDates = field.digits === 7 && field.scale === 0 && dice.chance(0.7);
  const shared = holdsDates ? stock.date.map((date) => decimal(date)) : stock[field.kind];
  const fresh = {
    text: () => anyText(dice, stock.stem),
    number: () => (holdsDates ? decimal(anyDate(dice)) : anyNumber(dice, field)),
    date: () => anyDate(dice),
  }[field.kind];
  const few = [...dice.some(2, 6, shared), fresh(), field.kind === "date" ? 0 : fresh()];
  return dice.pick([
    () => dice.pick(few),
    () => (dice.chance(0.7) ? few[0] : dice.either(fresh, () => dice.pick(shared))),
    () => (dice.chance(0.8) ? fresh() : dice.pick(shared)),
  ]);
}
