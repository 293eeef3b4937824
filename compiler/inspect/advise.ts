// What the sample shows: the attributes that fit it, and the map of its record types.

import type { MapSelection } from "../advice/map-selection.ts";
import { isMisread } from "../advice/misread.ts";
import {
  describeStranger,
  firstConfirmed,
  strangersAmong,
  typesByHand,
} from "../advice/strangers.ts";
import { proposeTypes } from "../advice/types/propose.ts";
import { spread } from "../advice/types/scores.ts";
import { describeStream, proposeStream } from "../advice/types/stream.ts";
import type { Attributes } from "../sources/attribute-types.ts";
import { cureOf, howToCure } from "../sources/fit/cures.ts";
import { cut, recordsBetween } from "../sources/fit/cut.ts";
import { isLegible } from "../sources/fit/diagnose.ts";
import { readEnds } from "../sources/fit/ends.ts";
import { choicesIn, shapeOf } from "../sources/fit/shape.ts";
import type { FileDiagnosis } from "../sources/misreading.ts";
import { printMap, printTypes } from "./print-map.ts";
import { mistypedAmong } from "./type-evidence.ts";
import type { Finding } from "./wording.ts";

export interface Advice {
  readonly findings: readonly Finding[];
  /** Whether they name a cure. That was tried, so it replaces the hints that a job would guess. */
  readonly hasCure: boolean;
  /** Paragraphs of lines. */
  readonly sections: readonly (readonly string[])[];
}

export const NO_ADVICE: Advice = { findings: [], hasCure: false, sections: [] };

const USE_THE_MAP = "read it with the map below";

/** A rare type may come late, so more is read of each end than for a query. */
const SEARCHED = { bytes: 2 << 20, records: 10_000, forStrangers: 500 };

export function adviseOn(
  file: FileDiagnosis,
  attributes: Attributes,
  selection: MapSelection,
): Advice {
  const { label, given, cured, member } = file;
  const stream = proposeStream(file);
  if (stream) {
    const findings = [warning(describeStream(label), USE_THE_MAP)];
    return { findings, hasCure: true, sections: printMap(stream, file, attributes) };
  }
  const cure = isMisread(file, selection, () => true) ? cureOf(label, given, cured) : undefined;
  const flagsWork = !cure?.settings.some(([name]) => name in member.entry);
  const own = cure ? [warning(cure.finding, howToCure(cure, flagsWork))] : [];
  const hasTypes = Boolean(given.layout.rules?.types.length);
  const { findings, hasCure, sections } = !isLegible(file.trial)
    ? NO_ADVICE
    : hasTypes
      ? onTypeLines(file, selection)
      : onAlternatives(file, attributes, selection);
  return { findings: [...own, ...findings], hasCure: hasCure || cure !== undefined, sections };
}

/** Adds advice to a job's own findings. */
export function withAdvice(findings: readonly Finding[], advice: Advice): Finding[] {
  return [
    ...findings.map((one) => (advice.hasCure ? { ...one, hints: [] } : one)),
    ...advice.findings,
  ];
}

function onAlternatives(
  file: FileDiagnosis,
  attributes: Attributes,
  selection: MapSelection,
): Advice {
  const { cured, label } = file;
  if (choicesIn(shapeOf(cured.layout, cured.odo)).length === 0) return NO_ADVICE;
  const { records, reachesEnd } = searched(file, selection);
  const proposal = proposeTypes(records, cured, reachesEnd);
  const { splits } = proposal;
  const some = [
    ...records.slice(0, SEARCHED.forStrangers),
    ...spread(records, SEARCHED.forStrangers),
    ...records.slice(-1),
  ];
  const strangers = strangersAmong(some, cured, ({ field }) => field.inStar);
  const stranger = firstConfirmed(strangers, splits);
  const hint = stranger && !stranger.split ? typesByHand(stranger, some, cured) : USE_THE_MAP;
  return {
    findings: stranger ? [warning(`under *, ${describeStranger(label, stranger)}`, hint)] : [],
    hasCure: stranger !== undefined,
    sections: splits.length > 0 ? printMap(proposal, file, attributes) : [],
  };
}

function onTypeLines(file: FileDiagnosis, selection: MapSelection): Advice {
  const { cured } = file;
  const { records } = searched(file, selection);
  const signs = mistypedAmong(records, cured, selection);
  const split = signs.length > 0 ? proposeTypes(records, cured, false).splits.at(0) : undefined;
  const sections = split ? printTypes(split, cured) : [];
  const hint = `check the map's TYPE lines${split ? " against those below" : ""}`;
  return { findings: signs.map((sign) => warning(sign, hint)), hasCure: false, sections };
}

/** The records at both ends of a file and at places between, less those that WHERE passes over. */
function searched({ cured, path }: FileDiagnosis, selection: MapSelection) {
  const ends = readEnds(path, SEARCHED.bytes) ?? { head: new Uint8Array(0) };
  const { records, reachesEnd } = cut(ends, cured, SEARCHED.records);
  const first = records.filter(({ number }) => number > 0);
  const last = records.slice(first.length);
  const all = [...first, ...(last.length > 0 ? recordsBetween(path, ends, cured) : []), ...last];
  const described = all.filter((record) => selection.describes(record));
  return { records: described, reachesEnd: reachesEnd && described.length === all.length };
}

function warning(message: string, hint: string): Finding {
  return { severity: "warning", message, hints: [hint] };
}
