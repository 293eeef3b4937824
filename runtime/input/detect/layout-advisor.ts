// Advice that needs more of the layout than its probes. Only jobs with such layouts link it.

import type { Advisor, ReaderSpec, Sample } from "../../core/reader.ts";
import { resample } from "../files/sample.ts";
import { otherFramings, repairOf } from "./advice.ts";
import { ADVISOR } from "./advisor.ts";
import { howToSet } from "./how-to-set.ts";
import { likelyLength } from "./length.ts";

/** What the compiler knows of the ways in which a source's files may be misread. */
export interface Knowledge {
  /** The sum of the lengths of the 01 levels, if they are read as alternatives. */
  readonly levels?: number;
  /** The parts of the record that have alternatives, and no TYPE lines. */
  readonly choices?: readonly (readonly [start: number, end: number])[];
  /** Whether the records would have varying lengths under `recfm STREAM`. */
  readonly canStream?: boolean;
}

const TYPES =
  "the layout has alternatives for these bytes: if the file has several types of record, " +
  "`mqflc inspect` with its layout prints a map with their TYPE lines";

export function advisorKnowing({ levels, choices = [], canStream }: Knowledge): Advisor {
  const known = (sample: Sample, { recfm, lrecl }: ReaderSpec): string[] | undefined => {
    // Types that take turns repeat at a multiple of the record length too.
    const isSum =
      levels &&
      recfm === "FB" &&
      (levels % lrecl > 0 || levels === lrecl) &&
      likelyLength(sample) === levels;
    return isSum
      ? [`its records are as long as all the 01 levels: ${howToSet("level01", "consecutive")}`]
      : undefined;
  };
  const asStream = (isFixed: boolean): string[] =>
    canStream && isFixed
      ? [`if each record ends where its DEPENDING ON counts say, ${howToSet("recfm", "STREAM")}`]
      : [];
  return {
    checkFit: ADVISOR.checkFit,
    onFraming(sample, spec) {
      const isFixed = spec.recfm === "FB";
      const mayStream = isFixed && otherFramings(sample, spec).length === 0;
      return known(sample, spec) ?? [...asStream(mayStream), ...ADVISOR.onFraming(sample, spec)];
    },
    onValue(file, spec, field, ...rest) {
      const sample = resample(file);
      const isFixed = spec.recfm === "FB";
      const hints = known(sample, spec);
      if (hints) return hints;
      const isOpen =
        !repairOf(sample, spec) && !(isFixed && otherFramings(sample, spec).length > 0);
      const isShared = choices.some(([start, end]) => start <= field.offset && field.offset < end);
      const guesses = ADVISOR.onValue(file, spec, field, ...rest);
      if (isOpen && isShared)
        return [TYPES, ...guesses.filter((hint) => /--(skip|codepage)/.test(hint))];
      return [...asStream(isOpen && isFixed && likelyLength(sample) !== spec.lrecl), ...guesses];
    },
  };
}
