// Decides which of a layout's choices are the record's types.

import type { Reading } from "../../sources/fit/reading.ts";
import type { SampledRecord } from "../../sources/fit/record.ts";
import { choicesIn, elementsIn, shapeOf, type Choice } from "../../sources/fit/shape.ts";
import { startsWithLabel } from "../../sources/fit/edges.ts";
import { isText } from "../../sources/fit/values.ts";
import { holds } from "./claims.ts";
import { Conditions } from "./conditions.ts";
import { isGroup } from "./scores.ts";
import { findSplit, type Kind, type Split } from "./split.ts";

export interface Proposal {
  /** The reading, which passes over any header or trailer that the types showed up. */
  readonly reading: Reading;
  /** The choices that a key decides, the longest first. A record has one type, which is that one's. */
  readonly splits: readonly Split[];
}

const MOST_CHOICES = 12;
const FEWEST_RECORDS = 8;

export function proposeTypes(
  records: readonly SampledRecord[],
  given: Reading,
  reachesEnd: boolean,
): Proposal {
  const choices = choicesIn(shapeOf(given.layout, given.odo))
    .filter(hasOnePlace)
    .sort((a, b) => b.end - b.start - (a.end - a.start))
    .slice(0, MOST_CHOICES);
  const splits: Split[] = [];
  let [reading, body] = [given, records];
  for (const choice of choices) {
    const own = recordsHaving(choice, body, splits);
    // Only the types themselves may rest on less than records that do not fit.
    const hasGroups = choice.alternatives.filter(isGroup).length > 1;
    const mayBeSoft = splits.length === 0 && hasGroups;
    if (own.length < 2 || (!hasGroups && !hasMisfit(choice, own))) continue;
    let split = findSplit(choice, own, reading);
    const [skip, skipLast] =
      split && splits.length === 0 ? strays(body, split, reachesEnd) : [0, 0];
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
    if (!split || !(split.isProved || mayBeSoft)) continue;
    if (new Conditions(split, reading).key() !== undefined) splits.push(split);
  }
  return { reading, splits };
}

export function kindOf(record: SampledRecord, { kinds }: Split): Kind | undefined {
  return kinds.find(({ records }) => records.includes(record));
}

/** The records that have a choice: those of the alternative that it lies in. */
function recordsHaving(choice: Choice, records: readonly SampledRecord[], outer: readonly Split[]) {
  const around = outer.findLast((split) => choicesIn([split.choice]).includes(choice));
  if (!around) return records;
  const has = ({ alternative }: Kind) => choicesIn(alternative?.shape ?? []).includes(choice);
  const own = new Set(around.kinds.filter(has).flatMap((kind) => kind.records));
  return records.filter((record) => own.has(record));
}

/** Whether the alternative that `*` reads is wrong for some records. */
function hasMisfit({ alternatives: [first] }: Choice, records: readonly SampledRecord[]): boolean {
  return records.some((record) => record.fit(first.shape).misfits.length > 0);
}

/** Counts the record at each end that has a code of its own, but no alternative of its own. */
function strays(records: readonly SampledRecord[], split: Split, reachesEnd: boolean): number[] {
  const ends = [records[0], records[records.length - 1]];
  const isStray = (record: SampledRecord) => {
    const own = kindOf(record, split);
    if (records.length <= FEWEST_RECORDS || !own?.records.every((one) => ends.includes(one))) {
      return false;
    }
    const isUsual = (kind: Kind) => kind.alternative === own.alternative && kind.records.length > 2;
    const isPrintable = ({ code = "" }: Kind) =>
      isText(Buffer.from(code, "latin1"), 0, code.length, record.page) && !code.includes("\0");
    const usual = split.kinds.find(isUsual);
    const isOdd = startsWithLabel(record) || (usual && isPrintable(usual) && !isPrintable(own));
    return !own.alternative || (usual && isOdd && !split.claims.some((one) => holds(one, record)));
  };
  return [isStray(ends[0]), reachesEnd && isStray(ends[1])].map((is) => (is ? 1 : 0));
}

/** Whether a choice lies in no table, and nothing moves it. */
function hasOnePlace(choice: Choice): boolean {
  const elements = elementsIn([choice]);
  const [table] = elements[0]?.field.tables ?? [];
  const isInOne = table !== undefined && elements.every(({ field }) => field.tables[0] === table);
  return !isInOne && elements.length > 0 && elements[0].gapsBefore.length === 0;
}
