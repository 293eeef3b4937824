import type { Probe } from "../../runtime/input/source.ts";
import type { Field, Layout } from "../layouts/layout.ts";

/** How many of a kind are taken from each end of the record. */
const MOST_AT_AN_END = { packed: 2, zoned: 2, text: 1 };

/** A few fields that show whether a record is read rightly, and the last one, which shows its length. */
export function probesOf({ fields }: Layout): Probe[] {
  const elementary = fields.filter(({ isGroup }) => !isGroup);
  const redefinitions = elementary.filter(({ inStar }) => !inStar);
  const steady = elementary.filter(isInEveryRecord);
  const chosen = Object.entries(MOST_AT_AN_END).flatMap(([kind, most]) => {
    const ofKind = steady.filter((field) => kindOf(field) === kind);
    return [ofKind, ofKind.toReversed()].flatMap((some) =>
      unshared(some, redefinitions).slice(0, most),
    );
  });
  const last = elementary.toSorted((a, b) => a.offset - b.offset).slice(-1);
  return [...new Set([...chosen, ...last])]
    .sort((a, b) => a.offset - b.offset)
    .map((field) => [chosen.includes(field) ? kindOf(field) : "other", field.offset, field.length]);
}

/** Bytes that are redefined may hold something else. The search is kept short for huge layouts. */
function unshared(fields: readonly Field[], redefinitions: readonly Field[]): Field[] {
  const overlap = (a: Field, b: Field) => a.offset < endOf(b) && b.offset < a.offset + a.length;
  return fields
    .slice(0, 100)
    .filter((field) => !redefinitions.some((other) => overlap(field, other)));
}

function endOf({ offset, length, tables }: Field): number {
  return tables.reduce((end, { max, stride }) => end + (max - 1) * stride, offset + length);
}

function isInEveryRecord({ inStar, follows, tables }: Field): boolean {
  return inStar && !follows && tables.every((table) => !table.dependingOn && !table.follows);
}

function kindOf({ storage, date }: Field): Probe[0] {
  if (storage.kind === "packed") return "packed";
  if (storage.kind === "zoned" && storage.sign === "trailing") return "zoned";
  return storage.kind === "char" && !date ? "text" : "other";
}
