// Finds the key that tells a choice's alternatives apart. Each of its codes gets the alternative
// that suits its records best, and the key that leaves the least regret wins.

import type { Reading } from "../../sources/fit/reading.ts";
import type { SampledRecord } from "../../sources/fit/record.ts";
import { elementsIn, type Alternative, type Choice } from "../../sources/fit/shape.ts";
import { claimsOn, hintFor, type Claim } from "./claims.ts";
import { codeOf, cutsField, isLabel, keysFor, type Key } from "./keys.ts";
import { isOfRecords, Scorer, spread, type Scores } from "./scores.ts";

export interface Split {
  readonly choice: Choice;
  readonly key: Key;
  readonly claims: readonly Claim[];
  readonly kinds: readonly Kind[];
  /** Whether some records fit their own alternative and not another. */
  readonly isProved: boolean;
  /** How poor a split it is. */
  readonly bits: number;
}

/** The records that have one code. */
interface Group {
  /** It is absent for the group that has all the other codes. */
  readonly code?: string;
  readonly records: readonly SampledRecord[];
}

export interface Kind extends Group {
  /** It is absent if they fit none. */
  readonly alternative?: Alternative;
  /** Another that suits them about as well, which makes this one a guess. */
  readonly rival?: Alternative;
}

interface Rated extends Group, Scores {
  /** For each alternative: its regret, less what the layout's names and values say for it. */
  readonly costs: readonly number[];
}

/** What each code costs, and a second code for one alternative. A `clear` lead is no guess. */
const BITS = { code: 8, taken: 3, clear: 4, clearOfFree: 16 };
/** A key with more codes than this is data. One that the layout marks as a code may have more. */
const MOST_CODES = { forEach: 4, declared: 100 };
const FEWEST_FOR_PART = 24;
const RANKED = { records: 120, searched: 3000, ofEachFit: 4, keys: 3 };

/** Gives nothing if the records are all of one alternative, or no key tells which. */
export function findSplit(
  choice: Choice,
  records: readonly SampledRecord[],
  reading: Reading,
): Split | undefined {
  const splitter = new Splitter(choice, records, reading);
  const some = splitter.telling(records);
  const ranked = keysFor(choice, reading)
    .flatMap((key) => splitter.split(key, some) ?? [])
    .sort((a, b) => a.bits - b.bits);
  for (const { key } of ranked.slice(0, RANKED.keys)) {
    const split = splitter.split(key, records);
    if (split) return split;
  }
  return undefined;
}

class Splitter {
  private readonly choice: Choice;
  private readonly reading: Reading;
  private readonly scorer: Scorer;

  constructor(choice: Choice, records: readonly SampledRecord[], reading: Reading) {
    this.choice = choice;
    this.reading = reading;
    this.scorer = new Scorer(choice, records, reading);
  }

  /** A spread of the records, with both ends and a few for each way in which they fit. */
  telling(records: readonly SampledRecord[]): SampledRecord[] {
    const chosen = new Set([...spread(records, RANKED.records), records[0], ...records.slice(-1)]);
    const seen = new Map<string, number>();
    for (const record of spread(records, RANKED.searched)) {
      const way = this.scorer.fitsOf(record).join();
      const count = seen.get(way) ?? 0;
      seen.set(way, count + 1);
      if (count < RANKED.ofEachFit) chosen.add(record);
    }
    return records.filter((record) => chosen.has(record));
  }

  split(key: Key, records: readonly SampledRecord[]): Split | undefined {
    const { choice, scorer } = this;
    const groups = this.groupsBy(key, records);
    if (!groups) return undefined;
    const claims = claimsOn(key, choice, this.reading.layout);
    const rated = groups.map((group): Rated => {
      const scores = scorer.of(group.records);
      const hint = (one: Alternative) =>
        hintFor(one, choice, claims, group.records[0], key.place && group.code);
      const costs = scorer.alternatives.map((one, at) => scores.regrets[at] - hint(one));
      return { ...group, ...scores, costs };
    });
    const kinds = this.assign(rated);
    let [bits, isProved] = [key.doubt, false];
    const hints = new Map<number, number>();
    for (const [index, { alternative, records: own }] of kinds.entries()) {
      const { regrets, costs, fits, fitAny } = rated[index];
      const at = alternative ? scorer.alternatives.indexOf(alternative) : indexOfLeast(regrets);
      // Some records with this code are of another alternative.
      if (fits[at] < 0.9 * fitAny) return undefined;
      isProved ||= !alternative || fits.some((share) => share < fits[at] / 2);
      bits += BITS.code + own.length * regrets[at];
      hints.set(at, costs[at] - regrets[at]);
    }
    for (const hint of hints.values()) bits += hint;
    const split = { choice, key, claims, kinds, isProved, bits };
    return this.isOfTypes(split) ? split : undefined;
  }

  /** The clearest groups choose first, so that a doubtful one can take what is left. */
  private assign(groups: readonly Rated[]): Kind[] {
    const { alternatives } = this.scorer;
    const kinds = new Map<Rated, Kind>();
    const taken = new Set<number>();
    const leadOf = ({ costs }: Rated) => {
      const [least, next = least + BITS.clear] = costs.toSorted((a, b) => a - b);
      return next - least;
    };
    for (const group of groups.toSorted((a, b) => leadOf(b) - leadOf(a))) {
      const { code, records, costs } = group;
      kinds.set(group, { code, records });
      if (group.fitAny < 0.5 && this.areOfNone(records)) continue;
      const best = indexOfLeast(costs.map((cost, at) => cost + (taken.has(at) ? BITS.taken : 0)));
      // A second code for one alternative is suspect while another that fits has none.
      const lead =
        taken.has(best) && groups.length <= alternatives.length ? BITS.clearOfFree : BITS.clear;
      const isRival = (at: number) =>
        at !== best &&
        (taken.has(at)
          ? taken.has(best) && costs[at] < costs[best] + BITS.clear
          : costs[at] < costs[best] + lead);
      const rival = alternatives.find((_, at) => isRival(at));
      kinds.set(group, { code, records, alternative: alternatives[best], rival });
      taken.add(best);
    }
    return groups.map((group) => kinds.get(group) as Kind);
  }

  /** Whether the kinds differ enough to be types, and not just views of the same data. */
  private isOfTypes({ key, kinds, isProved }: Split): boolean {
    const { choice, reading, scorer } = this;
    const used = new Set(kinds.map(({ alternative }) => alternative));
    const mayBeCode = key.isDeclared && isOfRecords(choice, reading);
    // A file of one type still needs a map, if that is not the one that `*` reads.
    if (used.size === 1) return mayBeCode && isProved && !used.has(choice.alternatives[0]);
    // Among a few records, some bytes of their text go with the alternatives by chance.
    const count = kinds.reduce((sum, { records }) => sum + records.length, 0);
    const isPart = key.place !== undefined && key.fields.length === 0 && !key.isDeclared;
    if (!isProved && isPart && count < FEWEST_FOR_PART) return false;
    if (isProved || kinds.every(({ rival }) => !rival)) return true;
    const isSureOfOne = kinds.filter(({ rival }) => !rival).length > kinds.length / 2;
    const isCode = mayBeCode && (key.isOfRecord || isSureOfOne);
    return isCode && kinds.length <= scorer.alternatives.length;
  }

  /** Groups the records by their codes, or sets a few labels apart from many codes. */
  private groupsBy(key: Key, records: readonly SampledRecord[]): Group[] | undefined {
    const { scorer } = this;
    const { length } = scorer.alternatives;
    const limit = key.isDeclared ? MOST_CODES.declared : MOST_CODES.forEach * length;
    const most = Math.min(limit, Math.max(length + 1, records.length / 3));
    const mayHaveLabels = !key.place || key.place.offset <= this.choice.start;
    const byCode = new Map<string, SampledRecord[]>();
    for (const record of records) {
      const code = codeOf(key, record);
      if (code === undefined || (byCode.size > most && !mayHaveLabels)) return undefined;
      const own = byCode.get(code) ?? [];
      byCode.set(code, own);
      own.push(record);
    }
    const groups = [...byCode].map(([code, own]) => ({ code, records: own }));
    const isFew = groups.length <= most;
    if (!mayHaveLabels || (isFew && (key.isDeclared || key.isShared)))
      return isFew ? groups : undefined;

    const usual = indexOfLeast(scorer.of(records).regrets);
    const labels = groups
      .filter(({ code, records: own }) => !key.place || isLabel(code, own[0]))
      .slice(0, MOST_CODES.declared)
      .filter((group) => scorer.of(group.records).regrets[usual] > BITS.code);
    const others = groups.length - labels.length;
    // The few values that the sample has of the usual records' data are no codes.
    const isData = !isFew || others > 2 || cutsField(key, scorer.alternatives[usual]);
    if (!isData || others === 0 || labels.length === 0 || labels.length >= 2 * length) {
      return isFew ? groups : undefined;
    }
    const codes = new Set<string | undefined>(labels.map(({ code }) => code));
    return [...labels, { records: records.filter((record) => !codes.has(codeOf(key, record))) }];
  }

  /** One bad field among many does not take a type from its records. */
  private areOfNone(records: readonly SampledRecord[]): boolean {
    const isFar = (record: SampledRecord, { shape }: Alternative) =>
      record.fit(shape).misfits.length >= Math.min(elementsIn(shape).length / 3, 3);
    return spread(records, RANKED.ofEachFit).every((record) =>
      this.scorer.alternatives.every((alternative) => isFar(record, alternative)),
    );
  }
}

function indexOfLeast(values: readonly number[]): number {
  return values.indexOf(Math.min(...values));
}
