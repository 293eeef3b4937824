// Finds the records in which a field is read that belongs to another type.

import type { Element } from "../layouts/element-types.ts";
import type { Reading } from "../sources/fit/reading.ts";
import type { SampledRecord } from "../sources/fit/record.ts";
import {
  elementsIn,
  isChoice,
  isRaw,
  isTyped,
  shapeOf,
  type Alternative,
  type Choice,
  type Shape,
} from "../sources/fit/shape.ts";
import { canBeType, nameOf } from "./types/conditions.ts";
import { kindOf } from "./types/propose.ts";
import { isGroup, isOfRecords, Scorer, spread } from "./types/scores.ts";
import type { Split } from "./types/split.ts";

export interface Stranger {
  readonly record: SampledRecord;
  readonly element: Element;
  readonly choice: Choice;
  /** The alternative that suits the record. */
  readonly other: Alternative;
  /** Set if the field fits, though badly. Only a key that goes with the other can confirm that. */
  readonly isSuspect?: boolean;
}

/** A stranger that has been confirmed, with the split that tells it from the rest if there is one. */
export type Confirmed = Stranger & { readonly split?: Split };

/** Text fits anywhere, so records that fit are suspect if another alternative is this much better. */
const SUSPECT = { bits: 4, records: 24 };

/** A map's types already keep their fields from strangers. */
export function strangersAmong(
  records: readonly SampledRecord[],
  reading: Reading,
  isRead: (element: Element) => boolean,
): Stranger[] {
  const open = (shape: Shape): Choice[] =>
    shape
      .filter(isChoice)
      .filter((choice) => !isTyped(choice) && elementsIn([choice]).some(isRead))
      .flatMap((choice) => [choice, ...choice.alternatives.flatMap((one) => open(one.shape))]);
  return open(shapeOf(reading.layout, reading.odo)).flatMap((choice) => [
    ...misfitsIn(choice, records, isRead),
    ...(isOfRecords(choice, reading) ? suspectsIn(choice, records, reading, isRead) : []),
  ]);
}

function misfitsIn(
  choice: Choice,
  records: readonly SampledRecord[],
  isRead: (element: Element) => boolean,
): Stranger[] {
  const read = elementsIn([choice]).filter(isRead);
  const others = choice.alternatives.toSorted((a, b) => Number(isRaw(a)) - Number(isRaw(b)));
  return records.flatMap((record) => {
    const [element] = record.fit(read).misfits;
    const isOther = ({ shape }: Alternative) =>
      record.fit(shape).misfits.length === 0 && !elementsIn(shape).includes(element);
    const other = element && others.find(isOther);
    return other ? { record, element, choice, other } : [];
  });
}

function suspectsIn(
  choice: Choice,
  records: readonly SampledRecord[],
  reading: Reading,
  isRead: (element: Element) => boolean,
): Stranger[] {
  const scorer = new Scorer(choice, records, reading);
  const read = scorer.alternatives.map(({ shape }) => elementsIn(shape).find(isRead));
  const [element, ...more] = read.filter((one) => one !== undefined);
  if (!element || more.length > 0) return [];
  const some = new Set([
    ...records.slice(0, 1),
    ...spread(records, SUSPECT.records),
    ...records.slice(-1),
  ]);
  return [...some].flatMap((record) => {
    const { regrets } = scorer.of([record]);
    const other = scorer.alternatives[regrets.indexOf(0)];
    const isSuspect = regrets[read.indexOf(element)] > SUSPECT.bits;
    return isSuspect && other ? { record, element, choice, other, isSuspect } : [];
  });
}

/** Without a key that tells them apart, text and a binary number are only views of the same bytes. */
export function firstConfirmed(
  strangers: readonly Stranger[],
  splits: readonly Split[],
): Confirmed | undefined {
  for (const stranger of strangers) {
    const { record, choice, element, isSuspect } = stranger;
    const split = splits.find((one) => one.choice === choice);
    const { alternative: other, rival } = (split && kindOf(record, split)) ?? {};
    const isOther = other !== undefined && !elementsIn(other.shape).includes(element);
    if (isOther && !(isSuspect && rival)) return { ...stranger, other, split };
  }
  const isUnsplit = ({ choice }: Stranger) => splits.every((split) => split.choice !== choice);
  return strangers.find((one) => {
    const { record, other, isSuspect } = one;
    return !isSuspect && isUnsplit(one) && (isGroup(other) || record.fit(other.shape).numbers > 0);
  });
}

export function describeStranger(file: string, { element, record, other, isSuspect }: Stranger) {
  const which = `which ${isSuspect ? "seems to be" : "fits only"} ${other.field?.name ?? "a redefinition"}`;
  return `${element.name} is read in ${recordName(record)} of ${file}, ${which}`;
}

/** What to do where no key was found. */
export function typesByHand(
  { other }: Stranger,
  records: readonly SampledRecord[],
  { layout }: Reading,
): string {
  const isAlways = records.every((record) => record.fit(other.shape).misfits.length === 0);
  return isAlways && other.field && canBeType(other, layout)
    ? `every sampled record fits that: name it or its fields in the query, or INCLUDE the layout in a map that says TYPE ${nameOf(other.field, layout)} WHEN TRUE`
    : "no one field tells the types apart: INCLUDE the layout in a map that has a TYPE line for each, with its condition";
}

export function recordName({ number }: SampledRecord): string {
  if (number > 0) return `record ${number}`;
  return number === -1 ? "the last record" : "a later record";
}
