// Prints the map that reads a file's record types.

import path from "node:path";
import { counted } from "../../runtime/core/wording.ts";
import { Conditions, nameOf } from "../advice/types/conditions.ts";
import { findParents } from "../advice/types/parents.ts";
import type { Proposal } from "../advice/types/propose.ts";
import type { Split } from "../advice/types/split.ts";
import type { Field } from "../layouts/layout.ts";
import { AS_WRITTEN } from "../layouts/placement.ts";
import type { Attributes } from "../sources/attribute-types.ts";
import { settingsBetween, type Reading, type Setting } from "../sources/fit/reading.ts";
import { elementsIn, isRaw, shapeOf, type Alternative } from "../sources/fit/shape.ts";
import type { FileDiagnosis } from "../sources/misreading.ts";

/** Gives two paragraphs: what was found, and the map. */
export function printMap(
  proposal: Proposal,
  file: FileDiagnosis,
  attributes: Attributes,
): string[][] {
  const { reading, types, others } = proposal;
  const key = new Conditions(types ?? others[0], reading).key();
  const lines = [
    recordLine(reading, file, attributes),
    `INCLUDE ${includeName(file)}`,
    ...(types ? typeLines(types, reading) : []),
    ...others.flatMap((split) => nullLines(split, reading)),
  ];
  const found = `${key} tells the alternatives apart. Save this map under a new name, such as TYPES.map, and read the file USING TYPES:`;
  return [[found], lines.map((line) => `  ${line}`)];
}

/** Gives TYPE lines to hold against those that a map has. */
export function printTypes(split: Split, reading: Reading): string[][] {
  return [["The sample suggests these:"], typeLines(split, reading).map((line) => `  ${line}`)];
}

function recordLine(reading: Reading, { member }: FileDiagnosis, attributes: Attributes): string {
  const { layout, recfm, page } = reading;
  const plain = {
    ...reading,
    ...AS_WRITTEN,
    lrecl: layout.length,
    odo: "slide",
    margins: {},
  } as const;
  const fd = layout.fields.find(({ file }) => file)?.file ?? member.declared.fd;
  const settings: Setting[] = [
    ["recfm", recfm],
    ["codepage", page.name],
    ...settingsBetween(plain, reading),
    ...(attributes.float === "ibm" ? [] : [["float", attributes.float] as const]),
    ...(attributes.nuls === "keep" ? [] : [["nuls", attributes.nuls] as const]),
    ...(fd ? [["fd", fd] as const] : []),
  ];
  return `RECORD ${settings.map(([name, value]) => `${name.toUpperCase()}=${value}`).join(" ")}`;
}

/** INCLUDE looks beside the map and then under the root, so this works wherever the map is saved. */
function includeName({ layoutFile = "", root }: FileDiagnosis): string {
  const relative = path.relative(root, layoutFile);
  const isOutside = relative.split(path.sep)[0] === ".." || path.isAbsolute(relative);
  // A name without a slash would be a data set's, which has other rules.
  const isPlain = /^[\w-]+\.\w+$/.test(relative) || relative.includes(path.sep);
  const name = isOutside ? path.resolve(layoutFile) : isPlain ? relative : `./${relative}`;
  return /['‘’]/.test(name) ? `"${name.replaceAll('"', '""')}"` : `'${name}'`;
}

function typeLines(split: Split, reading: Reading): string[] {
  const { layout, odo } = reading;
  const { choice, kinds } = split;
  const conditions = new Conditions(split, reading);
  const parents = findParents(split, shapeOf(layout, odo));
  const name = ({ field }: Alternative) => (field ? nameOf(field, layout) : "a FILLER");
  const count = (alternative?: Alternative) =>
    kinds.reduce(
      (sum, kind) => sum + (kind.alternative === alternative ? kind.records.length : 0),
      0,
    );
  const takesTheRest = (one: Alternative) =>
    kinds.some(({ code, alternative }) => code === undefined && alternative === one);

  const inOrder = choice.alternatives.toSorted((a, b) => +takesTheRest(a) - +takesTheRest(b));
  const lines = inOrder.flatMap((alternative) => {
    const condition = alternative.field && conditions.of(alternative);
    if (!condition) {
      return isRaw(alternative)
        ? []
        : `-- No sampled record is a ${name(alternative)}. If the file has any, give it a TYPE line too.`;
    }
    const rival = kinds.find((kind) => kind.alternative === alternative && kind.rival)?.rival;
    const link = parents.get(alternative);
    return [
      `-- ${count(alternative) > 0 ? counted(count(alternative), "sampled record") : "No sampled record: the code is from the layout"}.` +
        (rival ? ` This is a guess, since ${name(rival)} would fit as well.` : "") +
        (link
          ? ` Each has in ${link.key.name} the ${link.parentKey.name} of the ${name(link.parent)} before it, so the line could end in PARENT ${name(link.parent)}`
          : ""),
      `TYPE ${name(alternative)} WHEN ${condition}`,
    ];
  });
  if (count(undefined) === 0) return lines;
  return [
    ...lines,
    `-- No alternative fits where ${conditions.of(undefined)}: ${counted(count(undefined), "sampled record")}.`,
  ];
}

/** A record has only one type, so in any other choice the alternatives that do not apply are NULL. */
function nullLines(split: Split, reading: Reading): string[] {
  const conditions = new Conditions(split, reading);
  return split.choice.alternatives.flatMap((alternative) => {
    const condition = conditions.of(alternative);
    if (!condition) return [];
    const fields: Field[] = alternative.field
      ? [alternative.field]
      : [...new Set(elementsIn(alternative.shape).map(({ field }) => field))];
    const key = split.key.fields;
    return fields
      .filter((field) => !key.includes(field))
      .map((field) => `${nameOf(field, reading.layout)} NULL WHEN NOT (${condition})`);
  });
}
