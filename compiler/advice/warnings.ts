// Warns where the samples show that a query reads its files wrongly.

import { spell } from "../../runtime/core/dataset-name.ts";
import type { Diagnostics, Message } from "../diagnostics/diagnostic.ts";
import { otherReading, severalTypes } from "../diagnostics/messages/sources.ts";
import type { Program } from "../ir/program.ts";
import type { Scan } from "../ir/relation.ts";
import { scansIn } from "../ir/walk.ts";
import type { Element } from "../layouts/element-types.ts";
import { isLegible } from "../sources/fit/diagnose.ts";
import { settingsBetween } from "../sources/fit/reading.ts";
import type { SampledRecord } from "../sources/fit/record.ts";
import type { FileDiagnosis } from "../sources/misreading.ts";
import { inspectCommand } from "./command.ts";
import { cureOf, howToCure } from "../sources/fit/cures.ts";
import { isMisread } from "./misread.ts";
import { ScanFilter } from "./scan-filter.ts";
import { describeStranger, firstConfirmed, strangersAmong, typesByHand } from "./strangers.ts";
import { Conditions } from "./types/conditions.ts";
import { overlaps } from "./types/keys.ts";
import { proposeTypes } from "./types/propose.ts";
import { describeStream, proposeStream } from "./types/stream.ts";

export function warnOfMisreadings({ statements }: Program, diagnostics: Diagnostics): void {
  const scans = statements.flatMap((statement) =>
    scansIn(statement.relation).map((scan) => ({ scan, statement })),
  );
  const names = new Set(scans.flatMap(({ scan }) => scan.source.names.map(spell)));
  const given = new Set<string>();
  for (const { scan, statement } of scans) {
    const filter = new ScanFilter(scan, statement.relation);
    // A copy or a dump is right to have the headers and trailers.
    const isCopied = statement.output.kind === "copy" || statement.output.kind === "dump";
    const isRead = (record: SampledRecord) => !isCopied && filter.passes(record);
    for (const file of scan.source.diagnoses ?? []) {
      const { label, span } = file.member;
      const warnings = proposeStream(file)
        ? [severalTypes(describeStream(file.label), toPrintMap(file, "TYPE lines"))]
        : [
            isMisread(file, filter.selection, isRead) &&
              readingWarning(file, scan, names.size === 1),
            typesWarning(file, scan, filter),
          ];
      for (const warning of warnings) {
        if (!warning || given.has(`${warning.code} ${label}`)) continue;
        given.add(`${warning.code} ${label}`);
        diagnostics.report(warning, span);
      }
    }
  }
}

function readingWarning(file: FileDiagnosis, { source }: Scan, isOnlySource: boolean) {
  const { given, cured, member, label } = file;
  const cure = cureOf(label, given, cured);
  if (!cure) return undefined;
  const differs = (other: FileDiagnosis) =>
    other.member === member && settingsBetween(cured, other.cured).length > 0;
  if (source.diagnoses?.some(differs)) {
    const apart = "the other files of this name differ, so list it as a data set of its own";
    return otherReading(cure.finding, `${apart}; then, ${howToCure(cure, false)}`);
  }
  const isInCatalog = cure.settings.some(([name]) => name in member.entry);
  return otherReading(cure.finding, howToCure(cure, isOnlySource && !isInCatalog));
}

function typesWarning(file: FileDiagnosis, scan: Scan, filter: ScanFilter): Message | undefined {
  const { given, trial, cured, label } = file;
  if (trial.reading.layout !== given.layout || !isLegible(trial)) return undefined;
  const read = new Set(scan.columns.values());
  const strangers = strangersAmong(trial.body, cured, (element) => read.has(element));
  const reaching = strangers.filter(({ record }) => filter.passes(record));
  if (reaching.length === 0) return undefined;

  const described = trial.body.filter((record) => filter.selection.describes(record));
  const { splits } = proposeTypes(described, cured, trial.reachesEnd);
  const stranger = firstConfirmed(reaching, splits);
  if (!stranger) return undefined;
  const { split } = stranger;
  const place = split?.key.place;
  const mayTell = (one: Element) =>
    !split || one === stranger.element || (place && overlaps(place, { ...one.field, ...one }));
  const keys = [...scan.columns].flatMap(([column, one]) => (mayTell(one) ? column : []));
  if (filter.mayTest([...keys, ...(scan.places?.keys() ?? [])])) return undefined;

  const lines = split === splits[0] ? "TYPE lines" : "conditions";
  const hint = split
    ? `${new Conditions(split, cured).key()} tells the types of record apart: ${toPrintMap(file, lines)}`
    : typesByHand(stranger, described, cured);
  return severalTypes(describeStranger(label, stranger), hint);
}

function toPrintMap(file: FileDiagnosis, lines: string): string {
  return `\`${inspectCommand(file)}\` prints a map with their ${lines}, to use as the layout`;
}
