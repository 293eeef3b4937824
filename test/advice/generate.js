// Random layouts, with records that look like business data.
import { binary, ebcdic, join, packed, zoned } from "../support/index.js";

const WORDS =
  "ACME BOLT Smith north HINGE Lee OAK Road TRAILER Head 12 A7 400 x-ray Ltd. END".split(" ");

/** A field's clauses, its length, and a maker of its values. Some of them are NULL. */
export function randomField(dice, kinds = ["text", "text", "zoned", "packed", "binary"]) {
  const kind = dice.pick(kinds);
  const digits = dice.int(2, 9);
  const number = () => dice.int(0, 10 ** dice.int(1, digits) - 1);
  const nulls = dice.pick([0, 0, 0, 0.2]);
  const nullable = (clauses, length, make) => ({
    clauses,
    length,
    make: () => (dice.chance(nulls) ? ebcdic("", length) : make()),
  });
  if (kind === "zoned") return nullable(`PIC S9(${digits})`, digits, () => zoned(number(), digits));
  const length = { packed: (digits >> 1) + 1, binary: digits > 4 ? 4 : 2 }[kind] ?? dice.int(3, 24);
  if (kind === "packed")
    return nullable(`PIC S9(${digits}) COMP-3`, length, () => packed(number(), length));
  if (kind === "binary")
    return { clauses: `PIC 9(${digits}) COMP`, length, make: () => binary(number(), length) };
  const words = () =>
    dice
      .list(1, 3, () => dice.pick(WORDS))
      .join(" ")
      .slice(0, length);
  return nullable(`PIC X(${length})`, length, () => ebcdic(words(), length));
}

/** Some fields at a level, named after their group. */
export function randomFields(dice, group, level, kinds) {
  const fields = dice.list(3, 7, () => randomField(dice, kinds));
  return {
    entries: fields.map(({ clauses }, at) => `${level} ${group}-${at} ${clauses}`),
    length: fields.reduce((sum, { length }) => sum + length, 0),
    make: () => join(fields.map(({ make }) => make())),
  };
}

export const padded = (record, length) => join(record, ebcdic("", length - record.length));
