// What the sample shows: the attributes that fit it, and the map of its record types.

import { cureOf, howToCure } from "../sources/fit/cures.ts";
import { recordName, strangersAmong } from "../advice/strangers.ts";
import { proposeTypes } from "../advice/types/propose.ts";
import { cut } from "../sources/fit/cut.ts";
import { readEnds } from "../sources/fit/ends.ts";
import { choicesIn, isRaw, shapeOf } from "../sources/fit/shape.ts";
import type { FileDiagnosis } from "../sources/misreading.ts";
import type { ResolvedSource } from "../sources/resolve.ts";
import { printMap } from "./print-map.ts";
import type { Finding } from "./wording.ts";

export interface Advice {
  readonly findings: readonly Finding[];
  /** How to read the file rightly. It was tried, so it replaces the hints that a job would guess. */
  readonly cure?: string;
  /** Paragraphs of lines. */
  readonly sections: readonly (readonly string[])[];
}

/** A rare type may come late, so more is read of each end than for a query. */
const SEARCHED = { bytes: 8 << 20, records: 50_000 };

export function adviseOn(source: ResolvedSource): Advice | undefined {
  const file = source.diagnoses.at(0);
  if (!file) return undefined;
  const types = typesIn(file, source);
  const cure = cureOf(file.label, file.given, file.cured);
  const flagsWork = !cure?.settings.some(([name]) => name in file.member.entry);
  const hint = cure && (types?.cure ?? howToCure(cure, flagsWork));
  const hints = cure && types?.cure ? [howToCure(cure, flagsWork)] : [];
  const own: Finding[] = cure
    ? [
        {
          severity: "warning",
          message: cure.finding,
          hints: hints.length > 0 ? hints : [`${hint}`],
        },
      ]
    : [];
  return {
    findings: [...own, ...(types?.findings ?? [])],
    cure: hint ?? types?.cure,
    sections: types?.sections ?? [],
  };
}

/** Adds advice to a job's own findings. */
export function withAdvice(findings: readonly Finding[], advice: Advice | undefined): Finding[] {
  const hints = advice?.findings.length ? [] : undefined;
  const own = findings.map((one) => (advice?.cure && hints ? { ...one, hints } : one));
  return [...own, ...(advice?.findings ?? [])];
}

function typesIn(file: FileDiagnosis, source: ResolvedSource): Advice | undefined {
  const { cured, trial, label } = file;
  const { layout, odo } = cured;
  const hasChoices = choicesIn(shapeOf(layout, odo)).length > 0;
  const isFramed = trial.leftOver === 0 && trial.badNumbers <= 0.5;
  const ends = hasChoices && isFramed && !layout.rules && readEnds(file.path, SEARCHED.bytes);
  if (!ends) return undefined;
  const { records, reachesEnd } = cut(ends, cured, SEARCHED.records);
  const proposal = proposeTypes(records, cured, reachesEnd);
  const hasMap = proposal.types !== undefined || proposal.others.length > 0;
  const stranger = strangersAmong(trial.body, cured, ({ field }) => field.inStar).find(
    ({ choice, other }) =>
      [proposal.types, ...proposal.others].some((split) => split?.choice === choice) ||
      (other.field?.isGroup !== false && !isRaw(other)),
  );
  const cure = hasMap ? "read it with the map below" : undefined;
  const byHand =
    "no one field tells the types apart: write a map with a TYPE line, and its condition, for each";
  const other = stranger?.other.field?.name ?? "a redefinition";
  const findings: Finding[] = stranger
    ? [
        {
          severity: "warning",
          message: `${label} has several types of record: * reads ${stranger.element.name} in ${recordName(stranger.record)}, which fits only ${other}`,
          hints: [cure ?? byHand],
        },
      ]
    : [];
  return { findings, cure, sections: hasMap ? printMap(proposal, file, source.attributes) : [] };
}
