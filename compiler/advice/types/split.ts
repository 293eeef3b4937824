// Finds the key that tells a choice's alternatives apart. Each of its codes gets the alternative
// under which its records are least surprising, and the key that leaves least surprise wins.

import { memoized } from "../../ir/walk.ts";
import { hasFixedLength, type Reading } from "../../sources/fit/reading.ts";
import type { SampledRecord } from "../../sources/fit/record.ts";
import { elementsIn, isRaw, type Alternative, type Choice } from "../../sources/fit/shape.ts";
import { surpriseOf } from "../../sources/fit/surprise.ts";
import { textOf } from "../../text/spelling.ts";
import { claimsOn, holds, likeness, type Claim } from "./claims.ts";
import { codeOf, isLabel, keysFor, type Key } from "./keys.ts";

export interface Split {
  readonly choice: Choice;
  readonly key: Key;
  readonly claims: readonly Claim[];
  readonly kinds: readonly Kind[];
  /** Whether some records fit their own alternative and not another. */
  readonly isProved: boolean;
}

/** The records that have one code. */
export interface Kind {
  /** It is absent for the kind that has all the other codes. */
  readonly code?: string;
  readonly records: readonly SampledRecord[];
  /** It is absent if they fit none. */
  readonly alternative?: Alternative;
  /** Another that suits them about as well, which makes this one a guess. */
  readonly rival?: Alternative;
}

/** For each alternative: whether a record fits it, and how much worse than the best it suits. */
type Scores = readonly { readonly fits: boolean; readonly regret: number }[];

/** In bits. A regret below `noise` counts as none, and one above `misfit` as that. */
const BITS = { noise: 4, misfit: 60, code: 8, otherLength: 16, taken: 3, clear: 4 };
const HINT_BITS = { own: 40, named: 15, likeness: 4 };
const MOST_CODES = 100;
/** A key with more codes than this for each alternative is data, unless the layout says otherwise. */
const CODES_EACH = 4;
const SCORED = { records: 300, ofKind: 40 };

/** Gives nothing if the records are all of one alternative, or no key tells which. */
export function findSplit(
  choice: Choice,
  records: readonly SampledRecord[],
  reading: Reading,
): Split | undefined {
  const splitter = new Splitter(choice, reading);
  const some = splitter.telling(records);
  const ranked = keysFor(choice, reading)
    .flatMap((key) => splitter.split(key, some) ?? [])
    .sort((a, b) => a.bits - b.bits);
  for (const { split } of ranked.slice(0, 3)) {
    const whole = splitter.split(split.key, records);
    if (whole) return whole.split;
  }
  return undefined;
}

/** About `count` of some things, evenly spread. */
export function spread<T>(all: readonly T[], count: number): readonly T[] {
  if (all.length <= count) return all;
  // Uneven steps keep types that come in a cycle from hiding.
  const step = all.length / count;
  return Array.from({ length: count }, (_, n) => all[Math.floor((n + ((n * 0.618) % 1)) * step)]);
}

class Splitter {
  private readonly choice: Choice;
  private readonly reading: Reading;
  private readonly alternatives: readonly Alternative[];
  private readonly scoresOf = memoized((record: SampledRecord) => this.score(record));

  constructor(choice: Choice, reading: Reading) {
    this.choice = choice;
    this.reading = reading;
    // A field of text that groups redefine only reserves their room.
    const groups = choice.alternatives.filter((one) => one.field?.isGroup !== false);
    const hasRoom = groups.length > 1 || (groups.length === 1 && isRaw(choice.alternatives[0]));
    this.alternatives = choice.alternatives.filter((one) => !hasRoom || !isRaw(one));
  }

  /** A spread of the records, with both ends and those that fit differently from all before. */
  telling(records: readonly SampledRecord[]): SampledRecord[] {
    const chosen = new Set([...spread(records, SCORED.records), records[0], ...records.slice(-1)]);
    const seen = new Map<string, number>();
    for (const record of spread(records, 10 * SCORED.records)) {
      const fits = this.alternatives
        .map(({ shape }) => record.fit(shape).misfits.length > 0)
        .join();
      seen.set(fits, (seen.get(fits) ?? 0) + 1);
      if (Number(seen.get(fits)) <= CODES_EACH) chosen.add(record);
    }
    return records.filter((record) => chosen.has(record));
  }

  split(key: Key, records: readonly SampledRecord[]): { split: Split; bits: number } | undefined {
    const { choice, alternatives } = this;
    const groups = this.groupsBy(key, records);
    if (!groups) return undefined;
    const claims = claimsOn(key, choice, this.reading.layout);
    const rated = groups.map((group) => {
      const scores = spread(group.records, SCORED.ofKind).map(this.scoresOf);
      const regrets = alternatives.map((_, at) => mean(scores.map((each) => each[at].regret)));
      const fitting = alternatives.map((_, at) => mean(scores.map((each) => +each[at].fits)));
      const canFit = mean(scores.map((each) => +each.some(({ fits }) => fits)));
      const hints = alternatives.map((one) => this.hintFor(one, group, key, claims));
      const costs = regrets.map((regret, at) => regret - hints[at]);
      return { ...group, regrets, fitting, canFit, costs, margin: marginOf(costs) };
    });

    const taken = new Set<number>();
    const kinds = new Map<(typeof rated)[number], Kind>();
    let [bits, isProved, isClear] = [key.doubt, false, false];
    for (const group of rated.toSorted((a, b) => b.margin - a.margin)) {
      const { code, records: own, regrets, fitting, canFit, margin } = group;
      const costs = group.costs.map((cost, at) => cost + (taken.has(at) ? BITS.taken : 0));
      const [best, second] = [...costs.keys()].sort((a, b) => costs[a] - costs[b]);
      bits += BITS.code + own.length * regrets[best] + (group.costs[best] - regrets[best]);
      // Some records of this code are of another alternative.
      if (fitting[best] < 0.9 * canFit) return undefined;
      const isOfNone = canFit < 0.5 && this.fitsAsText(own);
      const isGuess = margin < BITS.clear && !isOfNone;
      const isLast =
        isGuess &&
        costs.every((cost, at) => at === best || taken.has(at) || cost > costs[best] + BITS.clear);
      isClear ||= !isGuess && taken.size > 0 && !taken.has(best);
      isProved ||= isOfNone || fitting.some((share) => share < fitting[best] / 2);
      if (!isOfNone) taken.add(best);
      const alternative = isOfNone ? undefined : alternatives[best];
      const rival = isGuess && !(isLast && taken.size > 1) ? alternatives[second] : undefined;
      kinds.set(group, { code, records: own, alternative, rival });
    }
    const inOrder = rated.map((group) => kinds.get(group) as Kind);
    const isWanted = this.isWanted(key, inOrder, isProved || isClear);
    const split = { choice, key, claims, kinds: inOrder, isProved };
    return isWanted ? { split, bits } : undefined;
  }

  /** Whether the kinds differ enough to be types, and not just views of the same data. */
  private isWanted(key: Key, kinds: readonly Kind[], hasEvidence: boolean): boolean {
    const { choice, alternatives, reading } = this;
    const used = new Set(kinds.map(({ alternative }) => alternative));
    const areRecords = 2 * (choice.end - choice.start) >= reading.layout.length;
    const isDeclared = key.isDeclared && areRecords && alternatives.length > 1;
    // A file of one type still needs a map, if that is not the one that `*` reads.
    if (used.size === 1) return isDeclared && hasEvidence && !used.has(choice.alternatives[0]);
    return hasEvidence || (isDeclared && kinds.length <= alternatives.length);
  }

  /** Groups the records by their codes, or sets a few labels apart from many codes. */
  private groupsBy(key: Key, records: readonly SampledRecord[]): Kind[] | undefined {
    const byCode = new Map<string, SampledRecord[]>();
    for (const record of records) {
      const code = codeOf(key, record);
      if (code === undefined) return undefined;
      const own = byCode.get(code) ?? [];
      byCode.set(code, own);
      own.push(record);
    }
    const groups = [...byCode].map(([code, own]) => ({ code, records: own }));
    const { length } = this.alternatives;
    const most = key.isDeclared ? MOST_CODES : CODES_EACH * length;
    if (groups.length <= Math.min(most, Math.max(length + 1, records.length / 3))) return groups;

    const startsRecord = key.place && key.place.offset <= this.choice.start;
    if (key.place && !startsRecord) return undefined;
    const usual = this.bestFor(records);
    const labels = groups.filter(({ code, records: own }) => {
      const mayBe = !key.place || isLabel(code, own[0]);
      return (
        mayBe &&
        mean(own.slice(0, CODES_EACH).map((one) => this.scoresOf(one)[usual].regret)) > BITS.code
      );
    });
    if (labels.length === 0 || labels.length >= 2 * length) return undefined;
    const codes = new Set<string | undefined>(labels.map(({ code }) => code));
    return [...labels, { records: records.filter((record) => !codes.has(codeOf(key, record))) }];
  }

  private bestFor(records: readonly SampledRecord[]): number {
    const scores = spread(records, SCORED.ofKind).map(this.scoresOf);
    const sums = this.alternatives.map((_, at) => mean(scores.map((each) => each[at].regret)));
    return sums.indexOf(Math.min(...sums));
  }

  private fitsAsText(records: readonly SampledRecord[]): boolean {
    const hasRoom = this.alternatives.length < this.choice.alternatives.length;
    // One bad field does not take a type from its records.
    const isFar = (record: SampledRecord) =>
      this.alternatives.every(({ shape }) => {
        const { misfits } = record.fit(shape);
        return 3 * misfits.length >= Math.min(elementsIn(shape).length, 9);
      });
    return hasRoom
      ? records.slice(0, CODES_EACH).some(isFar)
      : records.slice(0, CODES_EACH).every(isFar);
  }

  private hintFor(
    alternative: Alternative,
    kind: Kind,
    key: Key,
    claims: readonly Claim[],
  ): number {
    const [record] = kind.records;
    const own = claims.filter((claim) => claim.alternative === alternative);
    const weight = own.some(({ isOwn }) => isOwn) ? HINT_BITS.own : HINT_BITS.named;
    if (own.length > 0) return own.some((claim) => holds(claim, record)) ? weight : -weight;
    if (!key.place || kind.code === undefined) return 0;
    const code = textOf(Buffer.from(kind.code, "latin1"), record.page);
    return HINT_BITS.likeness * likeness(code, alternative, this.choice);
  }

  private score(record: SampledRecord): Scores {
    const { choice, reading } = this;
    const { length } = record.bytes;
    const isLast = choice.end >= reading.layout.length;
    const bits = this.alternatives.map(({ shape, end }) => {
      const slides = elementsIn(shape).some(({ bounds }) => bounds.length > 0);
      const isOtherLength = isLast && !hasFixedLength(reading) && !slides && end !== length;
      const own = surpriseOf(record, shape, choice.start, choice.end);
      return own + (isOtherLength ? BITS.otherLength : 0);
    });
    const fits = this.alternatives.map(({ shape }) => record.fit(shape).misfits.length === 0);
    const least = Math.min(...bits.filter((_, at) => fits[at] || !fits.includes(true)));
    return bits.map((own, at) => {
      const regret = Math.min(Math.max(own - least - BITS.noise, 0), BITS.misfit);
      return {
        fits: fits[at],
        regret: fits[at] || !fits.includes(true) ? regret / 2 : BITS.misfit,
      };
    });
  }
}

/** How much the least of some costs is below the next. */
function marginOf(costs: readonly number[]): number {
  const [least, next = Infinity] = costs.toSorted((a, b) => a - b);
  return next - least;
}

function mean(values: readonly number[]): number {
  return values.reduce((sum, value) => sum + value, 0) / values.length;
}
