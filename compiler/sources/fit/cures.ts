// Puts a diagnosis into words.

import { counted } from "../../../runtime/core/wording.ts";
import { FRAMING_WORDS } from "../../../runtime/input/detect/framings.ts";
import { settingsBetween, type Reading, type Setting } from "./reading.ts";

export interface Cure {
  /** What the sample shows. */
  readonly finding: string;
  readonly settings: readonly Setting[];
  /** What the user should know to be so, since the settings leave bytes out. */
  readonly proviso: string;
}

/** Gives nothing if the two readings are the same. */
export function cureOf(label: string, given: Reading, cured: Reading): Cure | undefined {
  const settings = settingsBetween(given, cured);
  if (settings.length === 0) return undefined;
  const value = (name: string) => settings.find(([one]) => one === name)?.[1];
  const parts = (name: string, side: string, unit: string) =>
    Number(value(name)) > 0 ? [`${side} ${ends(Number(value(name)), unit)}`] : [];
  const header = [...parts("header-bytes", "first", "byte"), ...parts("skip", "first", "record")];
  const trailer = [
    ...parts("skip-last", "last", "record"),
    ...parts("trailer-bytes", "last", "byte"),
  ];
  const ways = [
    value("recfm") && `as ${FRAMING_WORDS[cured.recfm]}`,
    value("level01") && "with its 01 levels one after another",
    value("lrecl") && `in records of ${counted(cured.lrecl, "byte")}`,
    value("prefix-bytes") && `after the first ${ends(cured.prefixBytes, "byte")} of each record`,
    header.length + trailer.length > 0 &&
      `without its ${[...header, ...trailer].join(" and its ")}`,
  ].filter(Boolean);
  const how = ways.join(", and ") || "with other attributes";
  const roles = [header.length > 0 && "a header", trailer.length > 0 && "a trailer"].filter(
    Boolean,
  );
  const mayBeCut = header.length === 0 && Number(value("trailer-bytes")) > 0;
  return {
    finding: `${label} fits ${cured.layout.name} only ${how}`,
    settings,
    proviso:
      roles.length > 0
        ? `if it has ${roles.join(" and ")}${mayBeCut ? ", and was not cut short" : ""}, `
        : "",
  };
}

export function flagsOf(settings: readonly Setting[]): string {
  return settings.map(([name, value]) => `--${name} ${value}`).join(" ");
}

/** Flags apply to every source of a query, so they are no cure for one of several. */
export function howToCure({ settings, proviso }: Cure, flagsWork: boolean): string {
  const entry = settings.map(([name, value]) => `"${name}": ${JSON.stringify(value)}`).join(", ");
  const inCatalog = `put ${entry} in its entry in mqfl.json`;
  return flagsWork
    ? `${proviso}compile with ${flagsOf(settings)}, or ${inCatalog}`
    : `${proviso}${inCatalog}; ${flagsOf(settings)} does that only for a query with one source, and no such entry`;
}

function ends(count: number, unit: string): string {
  return count === 1 ? unit : counted(count, unit);
}
