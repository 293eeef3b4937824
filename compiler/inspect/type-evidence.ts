// Looks for signs that a map's TYPE lines are wrong.

import { counted } from "../../runtime/core/wording.ts";
import type { MapSelection } from "../advice/map-selection.ts";
import { recordName } from "../advice/strangers.ts";
import type { RecordType } from "../layouts/layout.ts";
import { isBadText, type SampledRecord } from "../sources/fit/record.ts";
import type { Reading } from "../sources/fit/reading.ts";
import { choicesIn, isRaw, isTyped, shapeOf, type Alternative } from "../sources/fit/shape.ts";

/** Describes the records that do not fit their type, or have none, and that fit another. */
export function mistypedAmong(
  records: readonly SampledRecord[],
  { layout, odo }: Reading,
  selection: MapSelection,
): string[] {
  const alternatives = choicesIn(shapeOf(layout, odo))
    .filter(isTyped)
    .flatMap((choice) => choice.alternatives.filter((one) => !isRaw(one)));
  const typeOf = ({ field }: Alternative) =>
    layout.rules?.types.find(({ group }) => group === field);
  const groups = new Map<
    string,
    { type?: RecordType; other: RecordType; found: SampledRecord[] }
  >();
  for (const record of records) {
    const type = selection.typeOf(record);
    const own = type
      ? selection.misfitsAs(record, type).filter(({ field }) => field.types?.length)
      : [];
    if (type && own.length === 0) continue;
    const fitting = alternatives.filter(({ shape }) => record.fit(shape).misfits.length === 0);
    // Text fits many records, and may hold flags. So numbers that decode count for more.
    const proved = fitting.filter(({ shape }) => record.fit(shape).numbers > 0);
    const [best, ...rest] = proved.length > 0 || (type && own.every(isBadText)) ? proved : fitting;
    const other = best && (type || rest.length === 0) ? typeOf(best) : undefined;
    if (!other || other === type) continue;
    const key = `${type?.name} ${other.name}`;
    const group = groups.get(key) ?? { type, other, found: [] };
    groups.set(key, group);
    group.found.push(record);
  }
  return [...groups.values()].map(({ type, other, found }) => {
    const [has, fits] = found.length === 1 ? ["has", "fits"] : ["have", "fit"];
    const claim = type
      ? `the type ${type.name}, but ${fits} ${other.name} and not that`
      : `no type, but ${fits} ${other.name}`;
    return `${counted(found.length, "sampled record")} ${has} ${claim}; the first is ${recordName(found[0])}`;
  });
}
