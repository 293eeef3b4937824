// What the sample shows: the attributes that fit it, and the map of its record types.

import type { MapSelection } from "../advice/map-selection.ts";
import { isMisread } from "../advice/misread.ts";
import { describeStranger, firstOfOtherType, strangersAmong } from "../advice/strangers.ts";
import { proposeTypes, splitsOf, type Proposal } from "../advice/types/propose.ts";
import type { Attributes } from "../sources/attribute-types.ts";
import { cureOf, howToCure } from "../sources/fit/cures.ts";
import { cut } from "../sources/fit/cut.ts";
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

/** A rare type may come late, so more is read of each end than for a query. */
const SEARCHED = { bytes: 4 << 20, records: 20_000 };

export function adviseOn(
  file: FileDiagnosis,
  attributes: Attributes,
  selection: MapSelection,
): Advice {
  const { label, given, cured, member } = file;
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
  const { cured, trial, label } = file;
  const proposal = proposalFor(file, selection);
  if (!proposal) return NO_ADVICE;
  const splits = splitsOf(proposal);
  const described = trial.body.filter((record) => selection.describes(record));
  const strangers = strangersAmong(described, cured, ({ field }) => field.inStar);
  const stranger = firstOfOtherType(strangers, splits);
  const hint =
    splits.length > 0
      ? "read it with the map below"
      : "no one field tells them apart: write a map that has a TYPE line for each, with its condition";
  return {
    findings: stranger ? [warning(describeStranger(label, stranger), hint)] : [],
    hasCure: stranger !== undefined && splits.length > 0,
    sections: splits.length > 0 ? printMap(proposal, file, attributes) : [],
  };
}

function onTypeLines(file: FileDiagnosis, selection: MapSelection): Advice {
  const signs = mistypedAmong(file.trial.body, file.cured, selection);
  const proposal = signs.length > 0 ? proposalFor(file, selection) : undefined;
  const sections = proposal?.types ? printTypes(proposal.types, proposal.reading) : [];
  const hint = `check the map's TYPE lines${sections.length > 0 ? " against those below" : ""}`;
  return { findings: signs.map((sign) => warning(sign, hint)), hasCure: false, sections };
}

function proposalFor(
  { cured, path }: FileDiagnosis,
  selection: MapSelection,
): Proposal | undefined {
  const hasChoices = choicesIn(shapeOf(cured.layout, cured.odo)).length > 0;
  const ends = hasChoices ? readEnds(path, SEARCHED.bytes) : undefined;
  if (!ends) return undefined;
  const { records, reachesEnd } = cut(ends, cured, SEARCHED.records);
  const described = records.filter((record) => selection.describes(record));
  return proposeTypes(described, cured, reachesEnd && described.length === records.length);
}

function warning(message: string, hint: string): Finding {
  return { severity: "warning", message, hints: [hint] };
}
