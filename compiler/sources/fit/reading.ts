import type { Margins } from "../../../runtime/core/reader.ts";
import type { Layout } from "../../layouts/layout.ts";
import type { Attributes } from "../attribute-types.ts";

/** One way to read a file: a layout, and all that decides where its fields' bytes are. */
export interface Reading extends Pick<
  Attributes,
  "recfm" | "lrecl" | "page" | "odo" | "level01" | "prefixBytes"
> {
  readonly layout: Layout;
  readonly margins: Margins;
}

/** An attribute with its value, as a flag, the catalog or a RECORD line would give it. */
export type Setting = readonly [name: string, value: string | number];

export function hasFixedLength({ recfm }: Reading): boolean {
  return recfm === "FB" || recfm === "TEXT";
}

/** The settings that turn one reading into another. */
export function settingsBetween(from: Reading, to: Reading): Setting[] {
  const before = new Map(settingsOf(from));
  const isImplied = (name: string) =>
    name === "lrecl" && from.lrecl === from.layout.length && to.lrecl === to.layout.length;
  return settingsOf(to).filter(([name, value]) => before.get(name) !== value && !isImplied(name));
}

function settingsOf(reading: Reading): Setting[] {
  const { recfm, lrecl, page, odo, level01, prefixBytes, margins } = reading;
  return [
    ["recfm", recfm],
    ...(hasFixedLength(reading) ? [["lrecl", lrecl] as const] : []),
    ["codepage", page.name],
    ["odo", odo],
    ["level01", level01],
    ["prefix-bytes", prefixBytes],
    ["header-bytes", margins.headerBytes ?? 0],
    ["trailer-bytes", margins.trailerBytes ?? 0],
    ["skip", margins.skip ?? 0],
    ["skip-last", margins.skipLast ?? 0],
  ];
}
