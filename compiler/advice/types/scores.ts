// How well each alternative of a choice suits a record.

import { memoized } from "../../ir/walk.ts";
import type { Reading } from "../../sources/fit/reading.ts";
import type { SampledRecord } from "../../sources/fit/record.ts";
import { elementsIn, isRaw, type Alternative, type Choice } from "../../sources/fit/shape.ts";
import { surpriseOf } from "../../sources/fit/surprise.ts";

/** For each of `Scorer.alternatives`, the mean over some records. */
export interface Scores {
  /** How many bits worse than the best it suits them. */
  readonly regrets: readonly number[];
  /** The share of them that fit it. */
  readonly fits: readonly number[];
  /** The share that fit any. */
  readonly fitAny: number;
}

/** A difference below `noise` counts as none. No alternative that fits is as bad as a `misfit`. */
const BITS = { noise: 4, misfit: 60, otherLength: 32 };
const MOST_SCORED = 24;

export class Scorer {
  /** Those that can be types. A field of text that groups redefine only reserves their room. */
  readonly alternatives: readonly Alternative[];
  readonly fitsOf = memoized((record: SampledRecord) =>
    this.alternatives.map(({ shape }) => record.fit(shape).misfits.length === 0),
  );
  private readonly regretsOf = memoized((record: SampledRecord) => this.regrets(record));
  private readonly choice: Choice;
  /** For each alternative, how long a variable record of it is, if that is always the same. */
  private readonly lengths: readonly (number | undefined)[];

  constructor(choice: Choice, records: readonly SampledRecord[], reading: Reading) {
    this.choice = choice;
    const hasGroups = choice.alternatives.filter(isGroup).length > 1;
    const isRoom = (one: Alternative) => isRaw(one) && (hasGroups || !one.field?.inStar);
    const hasRaw = choice.alternatives.some((one) => isRaw(one) && one.field?.inStar);
    this.alternatives = choice.alternatives.filter(
      (one) => !((hasGroups || hasRaw) && isRoom(one)),
    );
    const hasShort = records.some(({ bytes }) => bytes.length < choice.end);
    const endsRecord = choice.end >= reading.layout.length && hasShort;
    this.lengths = this.alternatives.map(({ shape, end }) =>
      endsRecord && elementsIn(shape).every(({ bounds }) => bounds.length === 0) ? end : undefined,
    );
  }

  of(records: readonly SampledRecord[]): Scores {
    const some = spread(records, MOST_SCORED);
    const mean = (value: (record: SampledRecord) => number | boolean) =>
      some.reduce((sum, record) => sum + Number(value(record)), 0) / some.length;
    return {
      regrets: this.alternatives.map((_, at) => mean((record) => this.regretsOf(record)[at])),
      fits: this.alternatives.map((_, at) => mean((record) => this.fitsOf(record)[at])),
      fitAny: mean((record) => this.fitsOf(record).includes(true)),
    };
  }

  private regrets(record: SampledRecord): number[] {
    const { start, end } = this.choice;
    const fits = this.fitsOf(record);
    const bits = this.alternatives.map(({ shape }, at) => {
      if (!fits[at] && fits.includes(true)) return Infinity;
      const isOtherLength = (this.lengths[at] ?? record.bytes.length) !== record.bytes.length;
      return surpriseOf(record, shape, start, end) + (isOtherLength ? BITS.otherLength : 0);
    });
    const least = Math.min(...bits) + BITS.noise;
    return bits.map((own) =>
      own === Infinity ? BITS.misfit : Math.min(Math.max(own - least, 0), BITS.misfit) / 2,
    );
  }
}

/** An unnamed alternative is a group too. */
export function isGroup({ field }: Alternative): boolean {
  return field?.isGroup !== false;
}

/** Whether a choice has groups that fill much of the record, as the types of a file do. */
export function isOfRecords({ alternatives, start, end }: Choice, { layout }: Reading): boolean {
  return alternatives.filter(isGroup).length > 1 && 2 * (end - start) >= layout.length;
}

/** About `count` of some things, from all over. */
export function spread<T>(all: readonly T[], count: number): readonly T[] {
  if (all.length <= count) return all;
  // Uneven steps keep types that come in a cycle from hiding.
  const step = all.length / count;
  return Array.from({ length: count }, (_, n) => all[Math.floor((n + ((n * 0.618) % 1)) * step)]);
}
