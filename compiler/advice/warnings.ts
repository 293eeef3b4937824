// Warns where the samples show that a query reads its files wrongly.

import { spell } from "../../runtime/core/dataset-name.ts";
import type { Diagnostics, Message } from "../diagnostics/diagnostic.ts";
import { otherReading, severalTypes } from "../diagnostics/messages/sources.ts";
import type { Program, Statement } from "../ir/program.ts";
import type { Scan } from "../ir/relation.ts";
import { scansIn } from "../ir/walk.ts";
import type { Element } from "../layouts/layout.ts";
import { settingsBetween } from "../sources/fit/reading.ts";
import { isRaw } from "../sources/fit/shape.ts";
import type { FileDiagnosis } from "../sources/misreading.ts";
import { inspectCommand } from "./command.ts";
import { cureOf, howToCure } from "../sources/fit/cures.ts";
import { ScanFilter } from "./scan-filter.ts";
import { recordName, strangersAmong } from "./strangers.ts";
import { Conditions } from "./types/conditions.ts";
import { overlaps } from "./types/keys.ts";
import { proposeTypes } from "./types/propose.ts";

export function warnOfMisreadings({ statements }: Program, diagnostics: Diagnostics): void {
  const scans = statements.flatMap((statement) =>
    scansIn(statement.relation).map((scan) => ({ scan, statement })),
  );
  const names = new Set(scans.flatMap(({ scan }) => scan.source.names.map(spell)));
  const given = new Set<string>();
  for (const { scan, statement } of scans) {
    const filter = new ScanFilter(scan, statement.relation);
    for (const file of scan.source.diagnoses ?? []) {
      const { label, span } = file.member;
      const warnings = [
        isMisread(file, filter, statement) && readingWarning(file, scan, names.size === 1),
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

/** A header or trailer record does no harm if the query passes over it, or only copies it. */
function isMisread({ given, trial }: FileDiagnosis, filter: ScanFilter, { output }: Statement) {
  if (trial.reading !== given) return true;
  if (output.kind === "copy" || output.kind === "dump") return false;
  return [...trial.headers, ...trial.trailers].some((record) => filter.passes(record));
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
  const { given, trial, cured } = file;
  const { layout } = given;
  if (trial.reading.layout !== layout || trial.leftOver > 0 || trial.badNumbers > 0.5)
    return undefined;
  const read = new Set(scan.columns.values());
  const strangers = strangersAmong(trial.body, cured, (element) => read.has(element));
  const reaching = strangers.filter(({ record }) => filter.passes(record));
  if (reaching.length === 0) return undefined;

  const { types, others } = proposeTypes(trial.body, cured, trial.reachesEnd);
  const splits = [...(types ? [types] : []), ...others];
  // Without a key, two fields are only two views of the same bytes.
  const first =
    reaching.find(({ choice }) => splits.some((one) => one.choice === choice)) ??
    reaching.find(({ other }) => other.field?.isGroup !== false && !isRaw(other));
  if (!first) return undefined;
  const { record, element, choice, other } = first;
  const split = splits.find((one) => one.choice === choice);
  const isKey = ({ offset, field: { length } }: Element) =>
    !split || (split.key.place !== undefined && overlaps(split.key.place, { offset, length }));
  const keys = [...scan.columns].flatMap(([column, one]) =>
    isKey(one) || one === element ? column : [],
  );
  if (filter.mayTest([...keys, ...(scan.places?.keys() ?? [])])) return undefined;

  const key = split && new Conditions(split, cured).key();
  const hint = key
    ? `${key} tells them apart: \`${inspectCommand(file)}\` prints a map with their ${split === types ? "TYPE lines" : "conditions"}, to use as the layout`
    : `say which is which in a map, with lines such as TYPE ${other.field?.name ?? "NAME"} WHEN ...; no one field of the sample tells`;
  const name = other.field?.name ?? "a redefinition";
  return severalTypes(file.label, recordName(record), element.name, name, hint);
}
