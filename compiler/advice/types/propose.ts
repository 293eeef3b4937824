// Decides which of a layout's choices are the record's types.

import type { Reading } from "../../sources/fit/reading.ts";
import type { SampledRecord } from "../../sources/fit/record.ts";
import { choicesIn, elementsIn, shapeOf, type Choice } from "../../sources/fit/shape.ts";
import { startsWithLabel } from "../../sources/fit/trial.ts";
import { holds } from "./claims.ts";
import { Conditions } from "./conditions.ts";
import { findSplit, type Kind, type Split } from "./split.ts";

export interface Proposal {
  /** The reading, which passes over any header or trailer that the types showed up. */
  readonly reading: Reading;
  /** A record has one type, so only one choice can have TYPE lines. */
  readonly types?: Split;
  /** The other choices that a key decides. Their alternatives are NULL where they do not apply. */
  readonly others: readonly Split[];
}

const MOST_CHOICES = 30;
const FEWEST_RECORDS = 8;

export function proposeTypes(
  records: readonly SampledRecord[],
  given: Reading,
  reachesEnd: boolean,
): Proposal {
  const choices = choicesIn(shapeOf(given.layout, given.odo))
    .filter(isOutsideTables)
    .sort((a, b) => b.end - b.start - (a.end - a.start))
    .slice(0, MOST_CHOICES);
  const found: Split[] = [];
  let [reading, body] = [given, records];
  for (const choice of choices) {
    const own = recordsHaving(choice, body, found);
    let split = own.length > 1 ? findSplit(choice, own, reading) : undefined;
    if (split && found.length === 0 && body.length > FEWEST_RECORDS) {
      const [skip, skipLast] = [
        isStray(body[0], split),
        reachesEnd && isStray(body[body.length - 1], split),
      ].map(Number);
      if (skip + skipLast > 0) {
        const { margins } = reading;
        const more = {
          skip: (margins.skip ?? 0) + skip,
          skipLast: (margins.skipLast ?? 0) + skipLast,
        };
        reading = { ...reading, margins: { ...margins, ...more } };
        body = body.slice(skip, body.length - skipLast);
        split = findSplit(choice, body, reading);
      }
    }
    const isUsable = split && new Conditions(split, reading).key() !== undefined;
    if (split && isUsable && (split.isProved || (found.length === 0 && hasGroups(choice))))
      found.push(split);
  }
  const [first] = found;
  const isNamed = first?.kinds.every(({ alternative }) => !alternative || alternative.field);
  return { reading, types: isNamed ? first : undefined, others: found.slice(isNamed ? 1 : 0) };
}

export function splitsOf({ types, others }: Proposal): Split[] {
  return types ? [types, ...others] : [...others];
}

/** The records that have a choice: those of the alternative that it lies in. */
function recordsHaving(choice: Choice, records: readonly SampledRecord[], outer: readonly Split[]) {
  const around = outer.findLast((split) => choicesIn([split.choice]).includes(choice));
  if (!around) return records;
  const has = ({ alternative }: Kind) => choicesIn(alternative?.shape ?? []).includes(choice);
  const own = new Set(around.kinds.filter(has).flatMap((kind) => kind.records));
  return records.filter((record) => own.has(record));
}

/** Whether an end record has a code of its own, but no alternative of its own. */
function isStray(record: SampledRecord, { kinds, claims }: Split): boolean {
  const own = kinds.find(({ records }) => records.includes(record));
  if (own?.records.length !== 1) return false;
  const isTaken = (kind: Kind) => kind.alternative === own.alternative && kind.records.length > 2;
  const isLabelled = startsWithLabel(record) && !claims.some((claim) => holds(claim, record));
  return !own.alternative || (kinds.some(isTaken) && isLabelled);
}

function hasGroups({ alternatives }: Choice): boolean {
  return alternatives.filter(({ field }) => field?.isGroup !== false).length > 1;
}

function isOutsideTables(choice: Choice): boolean {
  const elements = elementsIn([choice]);
  const [table] = elements[0]?.field.tables ?? [];
  const isInOne = table !== undefined && elements.every(({ field }) => field.tables[0] === table);
  return !isInOne && elements.length > 0 && elements[0].gapsBefore.length === 0;
}
