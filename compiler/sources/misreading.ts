// Tries the reading of a source on each of its sampled files.

import type { Sample } from "../../runtime/core/reader.ts";
import { repairOf } from "../../runtime/input/detect/advice.ts";
import { rivalLength } from "../../runtime/input/detect/length.ts";
import type { Framing } from "../../runtime/input/detect/records.ts";
import { fitsLength, tryReading } from "../../runtime/input/detect/trial.ts";
import type { Diagnostics, Message } from "../diagnostics/diagnostic.ts";
import { alteredFile, otherLength } from "../diagnostics/messages/sources.ts";
import type { Layout } from "../layouts/layout.ts";
import type { Attributes } from "./attribute-types.ts";
import type { DeclaredMember } from "./attributes.ts";
import type { Subject } from "./fit/candidates.ts";
import { diagnose, type Diagnosis } from "./fit/diagnose.ts";
import { readEnds } from "./fit/ends.ts";
import { choicesIn, isTyped, shapeOf, type Choice } from "./fit/shape.ts";
import { isSelfDefining, labelOf } from "./member.ts";
import { probesOf } from "./probes.ts";

export interface FileDiagnosis extends Diagnosis, Whereabouts {
  readonly member: DeclaredMember;
  readonly label: string;
  readonly path: string;
}

/** What a command needs to find the source's layout and catalog. */
interface Whereabouts {
  readonly root: string;
  readonly layoutFile?: string;
}

interface SourceReading extends Whereabouts, Pick<Subject, "place"> {
  readonly layout: Layout;
  readonly attributes: Attributes;
}

/**
 * Warns of files that no attribute would cure. The cures that it finds are left to `advice`, since
 * a query may pass over the records that they concern.
 */
export function diagnoseFiles(
  members: readonly DeclaredMember[],
  { layout, attributes, place, ...whereabouts }: SourceReading,
  diagnostics: Diagnostics,
): FileDiagnosis[] {
  const { recfm, lrecl, page } = attributes;
  const { countsHeader } = layout;
  const framing = { recfm, lrecl, isEbcdic: page.isEbcdic, countsHeader, probes: probesOf(layout) };
  return members.flatMap((member, at) =>
    member.files.flatMap((data) => {
      const { path, sample } = data;
      if (!sample || isSelfDefining(data)) return [];
      const { declared, span } = member;
      const label = labelOf(member, data);
      const repair = repairOf(sample, framing);
      if (repair) diagnostics.report(alteredFile(label, repair), span);
      const file = repair || layout.fields.length === 0 ? undefined : readEnds(path);
      const reading = { ...attributes, layout, margins: attributes.margins[at] };
      const diagnosis = file && diagnose({ file, declared, place }, reading);
      const isOpen =
        !repair && !declared.lrecl && (diagnosis?.trial.reading ?? reading) === reading;
      const warning = isOpen && lengthWarning(sample, framing, label);
      if (warning) diagnostics.report(warning, span);
      return diagnosis && !warning ? { ...diagnosis, ...whereabouts, member, label, path } : [];
    }),
  );
}

/** Whether a file has a cure, or its layout has alternatives that a query could confuse. */
export function mayNeedAdvice({ given, trial }: FileDiagnosis): boolean {
  const isOpen = (choice: Choice) => !isTyped(choice);
  const hasCure = trial.reading !== given || trial.headers.length + trial.trailers.length > 0;
  return hasCure || choicesIn(shapeOf(given.layout, given.odo)).some(isOpen);
}

function lengthWarning(sample: Sample, framing: Framing, label: string): Message | undefined {
  const found = framing.recfm === "FB" && rivalLength(sample, framing.lrecl);
  if (!found) return undefined;
  const isCure = fitsLength(sample, framing, found);
  if (!isCure && tryReading(sample, framing) === "fits") return undefined;
  return otherLength(label, found, framing.lrecl, isCure);
}
