// Tries a reading on the ends of a file.

import type { Element } from "../../layouts/layout.ts";
import { textOf } from "../../text/spelling.ts";
import { cut, type Cut } from "./cut.ts";
import type { Ends } from "./ends.ts";
import type { Reading } from "./reading.ts";
import { isBadText, type Fit, type SampledRecord } from "./record.ts";
import { elementsIn, isChoice, shapeOf } from "./shape.ts";
import { isText, usedEnd } from "./values.ts";

export interface Trial extends Omit<Cut, "records"> {
  readonly reading: Reading;
  /** The records at each end that do not fit as all the others do. */
  readonly headers: readonly SampledRecord[];
  readonly trailers: readonly SampledRecord[];
  /** The others. */
  readonly body: readonly SampledRecord[];
  /** The share of the body that has a bad number or too long a line, and that has bad text. */
  readonly badNumbers: number;
  readonly badText: number;
  /** Whether numbers decode in most of the body, which few wrong readings would allow. */
  readonly isProved: boolean;
}

interface Judged extends Fit {
  readonly record: SampledRecord;
  readonly isTooLong: boolean;
}

/** A trial judges about this many values at each end, so that a wide layout costs no more. */
const MOST_VALUES = 10_000;
const RECORDS = { least: 24, most: 1000 };

const MOST_EDGE_RECORDS = 8;
/** Header and trailer bytes may be longer than a record, but not than this. */
export const MOST_MARGIN_BYTES = 4096;

/** It takes more good records to tell a header from damage, unless it has words for numbers. */
const FEWEST_OTHERS = { ofWords: 2, ofDamage: 8 };
/** Among fewer numbers than this, a record without any may just have NULLs. */
const FEWEST_NUMBERS = 20;
const LABEL = /^\W*(HDR|HEAD|TRL|TLR|TRAIL|FOOT|EOF|END\b|TOTAL)/i;

export function tryOn(file: Ends, reading: Reading): Trial {
  const { layout, odo, recfm, lrecl, page, margins } = reading;
  const shape = shapeOf(layout, odo);
  const wanted = Math.ceil(MOST_VALUES / (elementsIn(shape).length + lrecl / 16));
  const most = Math.min(Math.max(wanted, RECORDS.least), RECORDS.most) + (margins.skip ?? 0);
  const { records, reachesEnd, leftOver } = cut(file, reading, most);
  const all = records.map((record): Judged => {
    const { bytes } = record;
    const isTooLong = recfm === "TEXT" && usedEnd(bytes, 0, bytes.length, page) > lrecl;
    return { ...record.fit(shape), record, isTooLong };
  });

  // Header bytes may fill several fixed records.
  const isCutAt = (bytes = 0) => bytes > 0 && recfm === "FB";
  const depth = (bytes?: number) =>
    Math.min(
      Math.max(MOST_EDGE_RECORDS, isCutAt(bytes) ? Math.floor(MOST_MARGIN_BYTES / lrecl) : 0),
      Math.floor(all.length / 3),
    );
  const [start, end] = [depth(margins.headerBytes), reachesEnd ? depth(margins.trailerBytes) : 0];
  // A label may well be that of a type.
  const hasTypes = shape.some(
    (item) => isChoice(item) && 2 * (item.end - item.start) >= layout.length,
  );
  const isOdd = oddAmong(all.slice(start, all.length - end), all.length, hasTypes);
  const first = edgeOf(all.slice(0, start), isOdd, isCutAt(margins.headerBytes));
  const last = edgeOf(all.slice(all.length - end).reverse(), isOdd, isCutAt(margins.trailerBytes));
  const body = all.slice(first, all.length - last);
  const share = (test: (one: Judged) => boolean) => body.filter(test).length / (body.length || 1);
  return {
    reading,
    reachesEnd,
    leftOver,
    headers: records.slice(0, first),
    trailers: records.slice(records.length - last),
    body: records.slice(first, records.length - last),
    badNumbers: share(({ misfits, isTooLong }) => isTooLong || !misfits.every(isBadText)),
    badText: share(({ misfits }) => misfits.some(isBadText)),
    isProved: share(({ numbers }) => numbers > 0) >= 0.5,
  };
}

/** Whether a record starts as headers and trailers often do. That alone proves nothing. */
export function startsWithLabel({ bytes, page }: SampledRecord): boolean {
  return LABEL.test(textOf(bytes.subarray(0, 16), page));
}

/** A record is `bare` if it fits only because it has no numbers, as a short heading does. */
type Oddness = "misfit" | "bare" | undefined;

/** Counts the odd records at an end. Header bytes may also have plain text, and padding. */
function edgeOf(records: readonly Judged[], isOdd: (one: Judged) => Oddness, isInMargin: boolean) {
  const kinds = records.map(isOdd);
  const end = kinds.lastIndexOf("misfit") + 1;
  if (!isInMargin) return kinds.slice(0, end).includes(undefined) ? 0 : end;
  const isBlank = ({ record: { bytes, page } }: Judged) =>
    usedEnd(bytes, 0, bytes.length, page) === 0;
  const usual = [...kinds, undefined].indexOf(undefined, end);
  return Math.max(end, records.slice(0, usual).findLastIndex(isBlank) + 1);
}

/** Gives a test of whether a record differs from the middle ones, and is not just damaged. */
function oddAmong(
  middle: readonly Judged[],
  total: number,
  hasTypes: boolean,
): (one: Judged) => Oddness {
  const unreliable = new Set(middle.flatMap(({ misfits }) => misfits.map(({ field }) => field)));
  const hasDamage = [...unreliable].some(({ storage }) => storage.kind !== "char");
  const allHaveNumbers = middle.every(({ numbers }) => numbers > 0);
  const areNumbersSure = middle.reduce((sum, { numbers }) => sum + numbers, 0) > FEWEST_NUMBERS;
  const areShort = middle.every(({ isTooLong }) => !isTooLong);
  const isLabel = ({ record }: Judged) => !hasTypes && startsWithLabel(record);
  const startsWithDigit = ({ record: { bytes, page } }: Judged) =>
    /\d/.test(page.characters[bytes[0]]);
  if (total <= FEWEST_OTHERS.ofWords) return () => undefined;
  return (one) => {
    const { record, misfits, numbers, isTooLong } = one;
    const own = misfits.filter(({ field }) => !unreliable.has(field));
    const isWords = (element: Element) => {
      const bytes = record.bytesOf(element);
      const used = usedEnd(bytes, 0, bytes.length, record.page);
      return !isBadText(element) && used > 0 && isText(bytes, 0, used, record.page);
    };
    const hasWords = own.some(isWords) && (numbers === 0 || isLabel(one) || own.length > 1);
    const standsOut = own.length > 0 && total > FEWEST_OTHERS.ofDamage && !hasDamage;
    if (hasWords || standsOut || (isTooLong && areShort)) return "misfit";
    const isBare = allHaveNumbers && numbers === 0;
    if (isLabel(one) && total > FEWEST_OTHERS.ofDamage && middle.every(startsWithDigit))
      return "misfit";
    if (isBare && areNumbersSure && isLabel(one) && !middle.some(isLabel)) return "misfit";
    return isBare || usedEnd(record.bytes, 0, record.bytes.length, record.page) === 0
      ? "bare"
      : undefined;
  };
}
