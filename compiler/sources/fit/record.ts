// A record fits when its numbers decode and its text holds no control characters but padding.

import type { Bound, Count, Element, Gap, InnerGaps } from "../../layouts/element-types.ts";
import type { CodePage } from "../../text/code-page.ts";
import { isChoice, isRaw, type Shape } from "./shape.ts";
import { digitsOf, judge } from "./values.ts";

export interface Fit {
  /** The elements that do not fit. */
  readonly misfits: readonly Element[];
  /** How many packed and zoned numbers decode. */
  readonly numbers: number;
}

/** One record of a sample. A line of text is padded to the record length. */
export class SampledRecord {
  readonly bytes: Uint8Array;
  readonly page: CodePage;
  /** It counts from 1 at the file's start, or from -1 at its end if the middle was not read. Else 0. */
  readonly number: number;
  private sums?: Map<Gap, number>;
  private counts?: Map<Count, number>;

  constructor(bytes: Uint8Array, page: CodePage, number = 0) {
    this.bytes = bytes;
    this.page = page;
    this.number = number;
  }

  /** Where an element starts in this record. It is NaN if it is unused, or after a bad count. */
  offsetOf({ offset, bounds, gapsBefore }: Element): number {
    if (bounds.length === 0 && gapsBefore.length === 0) return offset;
    return this.holds(bounds) ? offset - this.unused(gapsBefore) : NaN;
  }

  bytesOf(element: Element): Uint8Array {
    const at = this.offsetOf(element);
    return this.bytes.subarray(at, at + element.field.length);
  }

  /**
   * The bytes that the tables before an element leave unused. It is NaN if a count is out of range.
   * All such lists start with the record's first gap, so they share their sums.
   */
  unused(gaps: readonly Gap[]): number {
    const sums = (this.sums ??= new Map<Gap, number>());
    const known = gaps.findLastIndex((gap) => sums.has(gap));
    let sum = sums.get(gaps[known]) ?? 0;
    for (const gap of gaps.slice(known + 1)) sums.set(gap, (sum += this.sizeOf(gap)));
    return sum;
  }

  /** A choice fits if any of its alternatives does, except one that only calls the bytes text. */
  fit(shape: Shape): Fit {
    const misfits: Element[] = [];
    let numbers = 0;
    for (const item of shape) {
      if (isChoice(item)) {
        const fits = item.alternatives
          .filter((alternative, at) => at === 0 || !isRaw(alternative))
          .map((alternative) => this.fit(alternative.shape));
        const best = fits.reduce((one, other) => (isBetter(other, one) ? other : one));
        misfits.push(...best.misfits);
        numbers += best.numbers;
        continue;
      }
      const verdict = this.verdictOn(item);
      if (verdict === "number") numbers++;
      else if (verdict !== "plain") misfits.push(item);
    }
    return { misfits, numbers };
  }

  verdictOn(element: Element): ReturnType<typeof judge> {
    const at = this.offsetOf(element);
    const { field, gapsWithin } = element;
    // A VARCHAR's bytes past its length may be anything.
    const end =
      field.varchar &&
      gapsWithin.length > 0 &&
      at + field.length - (this.sizeOf(gapsWithin[0]) || 0);
    if (!Number.isNaN(at))
      return judge(field, end ? this.bytes.subarray(0, end) : this.bytes, at, this.page);
    const count = element.bounds.at(0)?.count;
    return count && this.isOutOfRange(count) ? "bad number" : "plain";
  }

  private unusedInside({ frame, gapsIn }: InnerGaps): number {
    const { count, table } = frame();
    const elements = count ? this.countOf(count) : table.max;
    let sum = 0;
    for (let subscript = 1; subscript <= elements && sum >= 0; subscript++)
      for (const gap of gapsIn(subscript)) sum += this.sizeOf(gap);
    return sum;
  }

  private isOutOfRange(count: Count): boolean {
    const { element } = count;
    const bytes = this.bytesOf(element);
    const isNull = bytes.length < element.field.length || bytes.every((byte) => byte === bytes[0]);
    return !isNull && Number.isNaN(this.countOf(count));
  }

  private sizeOf(gap: Gap): number {
    if ("frame" in gap) return this.unusedInside(gap);
    return this.holds(gap.bounds) ? (gap.count.max - this.countOf(gap.count)) * gap.stride : 0;
  }

  private holds(bounds: readonly Bound[]): boolean {
    return bounds.every(({ count, subscript }) => this.countOf(count) >= subscript);
  }

  private countOf(count: Count): number {
    const known = (this.counts ??= new Map()).get(count);
    if (known !== undefined) return known;
    const { element, min, max } = count;
    const value = digitsOf(element.field, this.bytes, this.offsetOf(element), this.page);
    const valid = value === 0 || (value >= min && value <= max) ? value : NaN;
    this.counts.set(count, valid);
    return valid;
  }
}

export function isBadText({ field }: Element): boolean {
  return field.storage.kind === "char";
}

function isBetter(one: Fit, other: Fit): boolean {
  return (one.misfits.length - other.misfits.length || other.numbers - one.numbers) < 0;
}
