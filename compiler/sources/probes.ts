import type { Probe } from "../../runtime/core/reader.ts";
import type { Field, Layout } from "../layouts/layout.ts";
import { recordFields } from "../layouts/star.ts";
import { UNICODE } from "../text/code-page.ts";

/** The most fields of each kind that are taken from each end of the record. */
const MAX_PER_END = { packed: 2, zoned: 2, text: 1 };

/**
 * Picks a few fields whose bytes show whether records are being read correctly. The last field is
 * always included, since it shows the record's length.
 */
export function probesOf(layout: Layout): Probe[] {
  const elementary = layout.fields.filter(({ isGroup, section }) => !isGroup && !section);
  const star = new Set(recordFields(layout));
  const redefinitions = elementary.filter((field) => !star.has(field) || field.types?.length);
  // The records that a map's WHERE passes over need not have its fields.
  const alwaysPresent = layout.rules?.where.length
    ? []
    : elementary.filter((field) => star.has(field) && isInEveryRecord(field));
  const chosen = Object.entries(MAX_PER_END).flatMap(([kind, most]) => {
    const ofKind = alwaysPresent.filter((field) => kindOf(field) === kind);
    return [ofKind, ofKind.toReversed()].flatMap((some) =>
      notRedefined(some, redefinitions).slice(0, most),
    );
  });
  const last = elementary.toSorted((a, b) => a.offset - b.offset).slice(-1);
  return [...new Set([...chosen, ...last])]
    .sort((a, b) => a.offset - b.offset)
    .map((field) => [chosen.includes(field) ? kindOf(field) : "other", field.offset, field.length]);
}

/** Drops redefined fields, whose bytes may hold another type. For speed, only 100 are examined. */
function notRedefined(fields: readonly Field[], redefinitions: readonly Field[]): Field[] {
  const overlap = (a: Field, b: Field) => a.offset < endOf(b) && b.offset < a.offset + a.length;
  return fields
    .slice(0, 100)
    .filter((field) => !redefinitions.some((other) => overlap(field, other)));
}

function endOf({ offset, length, tables }: Field): number {
  return tables.reduce((end, { max, stride }) => end + (max - 1) * stride, offset + length);
}

function isInEveryRecord({ varyingBefore, tables, types, nullWhen, varchar }: Field): boolean {
  if (varyingBefore || types?.length || nullWhen || varchar) return false;
  return tables.every((table) => !table.dependingOn && !table.varyingBefore);
}

function kindOf({ storage, date, stored }: Field): Probe[0] {
  if (stored?.page === UNICODE) return "other";
  if (storage.kind === "packed") return "packed";
  if (storage.kind === "zoned" && storage.sign === "trailing") return "zoned";
  return storage.kind === "char" && !date ? "text" : "other";
}
