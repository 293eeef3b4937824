// Finds header and trailer records: those at a file's ends that do not fit as all the others do.

import type { Element } from "../../layouts/element-types.ts";
import type { Field } from "../../layouts/layout.ts";
import { textOf } from "../../text/spelling.ts";
import type { Reading } from "./reading.ts";
import { isBadText, type Fit, type SampledRecord } from "./record.ts";
import { isChoice, shapeOf } from "./shape.ts";
import { isText, usedEnd } from "./values.ts";

export interface Judged extends Fit {
  readonly record: SampledRecord;
  /** Whether it is a line that goes on past the record length. */
  readonly isTooLong: boolean;
}

/** A `bare` record fits only because it has no numbers, and a `blank` one has nothing at all. */
type Oddness = "misfit" | "bare" | "blank" | undefined;

/** A header or a trailer may be longer than a record, but not than this. */
export const MOST_MARGIN_BYTES = 4096;
const MOST_EDGE_RECORDS = 8;
/** It takes more good records to tell a header from damage, unless it has words for numbers. */
const FEWEST_RECORDS = 9;
/** Among fewer numbers than this, a record without any may just have NULLs. */
const FEWEST_NUMBERS = 20;
const FLAG_BYTES = 2;
const LABEL = /^\W*(HDR|HEAD|TRL|TLR|TRAIL|FOOT|EOF|END\b|TOTAL)/i;

/** Counts the header records, and the trailer records. */
export function countEdges(
  all: readonly Judged[],
  reading: Reading,
  reachesEnd: boolean,
): [number, number] {
  const { recfm, lrecl, margins } = reading;
  const isFixed = recfm === "FB";
  const reach = Math.max(MOST_EDGE_RECORDS, isFixed ? MOST_MARGIN_BYTES / lrecl : 0);
  const depth = Math.floor(Math.min(reach, all.length / 3));
  let usual: UsualRecords | undefined;
  const count = (records: readonly Judged[], bytes = 0) => {
    const followsBytes = isFixed && bytes > 0;
    const near = records.slice(0, depth);
    if (!followsBytes && !near.slice(0, MOST_EDGE_RECORDS).some(mayBeOdd)) return 0;
    const others = (usual ??= new UsualRecords(all, depth, reading));
    return edgeOf(
      near.map((one) => others.oddnessOf(one)),
      followsBytes,
    );
  };
  return [
    count(all, margins.headerBytes),
    reachesEnd ? count(all.toReversed(), margins.trailerBytes) : 0,
  ];
}

/** Whether a record starts as headers and trailers often do. That alone proves nothing. */
export function startsWithLabel({ bytes, page }: SampledRecord): boolean {
  return LABEL.test(textOf(bytes.subarray(0, 16), page));
}

function mayBeOdd({ misfits, isTooLong, record }: Judged): boolean {
  return misfits.length > 0 || isTooLong || startsWithLabel(record);
}

/** Counts the odd records at an end, with any blank ones that pad them. */
function edgeOf(kinds: readonly Oddness[], followsBytes: boolean): number {
  const usualFrom = (start: number) => [...kinds, undefined].indexOf(undefined, start);
  const end = kinds.lastIndexOf("misfit") + 1;
  const misfits = kinds.filter((kind) => kind === "misfit").length;
  // Header bytes that fill several records may also have text that fits.
  const isEdge = followsBytes || (end > 0 && end <= usualFrom(0) && misfits <= MOST_EDGE_RECORDS);
  return isEdge ? end + kinds.slice(end, usualFrom(end)).lastIndexOf("blank") + 1 : 0;
}

/** What the records away from the ends have in common. */
class UsualRecords {
  private readonly middle: readonly Judged[];
  /** The fields that do not fit there either, such as text that holds flags. */
  private readonly unreliable: ReadonlySet<Field>;
  /** Whether there are enough of them, and none is damaged, so that any misfit stands out. */
  private readonly areClean: boolean;
  private readonly haveNumbers: boolean;
  /** Whether a label would stand out. In a layout with alternatives, it may be that of a type. */
  private readonly lackLabels: boolean;

  constructor(all: readonly Judged[], depth: number, { layout, odo, margins }: Reading) {
    const middle = (this.middle = all.slice(depth, all.length - depth));
    const isSound = ({ misfits }: Judged) => misfits.every(isBadText);
    const hasTypes = shapeOf(layout, odo).some(
      (item) => isChoice(item) && 2 * (item.end - item.start) >= layout.length,
    );
    const fits = ({ misfits }: Judged) => misfits.length === 0;
    const { headerBytes, trailerBytes } = margins;
    const inner =
      headerBytes || trailerBytes ? [] : all.slice(all.findIndex(fits), all.findLastIndex(fits));
    const between = [...inner, ...middle];
    this.unreliable = new Set(between.flatMap(({ misfits }) => misfits.map(({ field }) => field)));
    this.areClean = all.length >= FEWEST_RECORDS && between.every(isSound);
    this.haveNumbers = middle.every(({ numbers }) => numbers > 0);
    this.lackLabels = !hasTypes && !middle.some(({ record }) => startsWithLabel(record));
  }

  oddnessOf(one: Judged): Oddness {
    const { record, numbers, isTooLong } = one;
    const mayBeFlags = (element: Element) =>
      isBadText(element) && element.field.length <= FLAG_BYTES;
    const own = one.misfits.filter(
      (element) => !this.unreliable.has(element.field) && !mayBeFlags(element),
    );
    const isLabel = this.lackLabels && startsWithLabel(record);
    const hasWords = own.some((element) => isWords(element, record));
    if (own.length > 0 && this.areClean) return "misfit";
    if (hasWords && (numbers === 0 || isLabel || own.length > 1)) return "misfit";
    if (isTooLong && !this.middle.some((other) => other.isTooLong)) return "misfit";
    const isBare = this.haveNumbers && numbers === 0;
    if (isLabel && (isBare ? this.haveManyNumbers() : this.startWithDigits())) return "misfit";
    if (isLabel && this.haveOtherLength(record)) return "misfit";
    if (isBlank(one) && !this.middle.some(isBlank)) return "blank";
    return isBare ? "bare" : undefined;
  }

  private haveManyNumbers(): boolean {
    return this.middle.reduce((sum, { numbers }) => sum + numbers, 0) >= FEWEST_NUMBERS;
  }

  private haveOtherLength({ bytes }: SampledRecord): boolean {
    const lengths = new Set(this.middle.map(({ record }) => record.bytes.length));
    return this.areClean && lengths.size === 1 && !lengths.has(bytes.length);
  }

  private startWithDigits(): boolean {
    const hasDigit = ({ record: { bytes, page } }: Judged) => /\d/.test(page.characters[bytes[0]]);
    return this.areClean && this.middle.every(hasDigit);
  }
}

/** Whether a numeric field holds text. */
function isWords(element: Element, record: SampledRecord): boolean {
  const bytes = record.bytesOf(element);
  const used = usedEnd(bytes, 0, bytes.length, record.page);
  return !isBadText(element) && used > 0 && isText(bytes, 0, used, record.page);
}

function isBlank({ record: { bytes, page } }: Judged): boolean {
  return usedEnd(bytes, 0, bytes.length, page) === 0;
}
