// Prints the map that reads a file's record types.

import path from "node:path";
import { counted } from "../../runtime/core/wording.ts";
import { canBeType, canName, Conditions, nameOf } from "../advice/types/conditions.ts";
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
  const { reading, splits } = proposal;
  const [types, ...others] = splits;
  const lines = [
    recordLine(reading, file, attributes),
    `INCLUDE ${includeName(file)}`,
    ...typeLines(types, reading),
    ...others.flatMap((split) =>
      split.choice.alternatives.flatMap((one) => nullLines(one, split, reading)),
    ),
  ];
  const tells = types.kinds.some(({ rival }) => rival) ? "seems to tell" : "tells";
  const found = `${new Conditions(types, reading).key()} ${tells} the types of record apart.`;
  const save = "Save this map under a new name, such as TYPES.map, and read the file USING TYPES:";
  return [[found, save], lines.map((line) => `  ${line}`)];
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
  const name = ({ field }: Alternative) => (field ? nameOf(field, layout) : "FILLER");
  const kindsOf = (alternative?: Alternative) =>
    kinds.filter((kind) => kind.alternative === alternative);
  const sampled = (alternative?: Alternative) =>
    counted(kindsOf(alternative).flatMap(({ records }) => records).length, "sampled record");
  const takesTheRest = (one: Alternative) => kindsOf(one).some(({ code }) => code === undefined);
  const areAllTyped = kinds.every(
    ({ alternative }) => alternative && canBeType(alternative, layout),
  );

  const inOrder = choice.alternatives.toSorted((a, b) => +takesTheRest(a) - +takesTheRest(b));
  const lines = inOrder.flatMap((alternative) => {
    const condition =
      areAllTyped && takesTheRest(alternative) ? "TRUE" : conditions.of(alternative);
    if (!condition) {
      return isRaw(alternative)
        ? []
        : `-- The sample has no ${name(alternative)}. If the file has, give it a TYPE line too.`;
    }
    if (!canBeType(alternative, layout)) {
      const why = `-- ${sampled(alternative)}. These fields have no group that can be a type, so a query must name them.`;
      return [why, ...nullLines(alternative, split, reading)];
    }
    const rival = kindsOf(alternative).find((kind) => kind.rival)?.rival;
    const link = parents.get(alternative);
    const remarks = [
      kindsOf(alternative).length > 0
        ? `${sampled(alternative)}.`
        : "The sample has none. The layout gives the code.",
      rival && `This is a guess: ${name(rival)} would fit them as well.`,
      link &&
        `Their ${link.key.name} is the ${link.parentKey.name} of the ${name(link.parent)} before them, so the line could end in PARENT ${name(link.parent)}`,
    ];
    return [
      `-- ${remarks.filter(Boolean).join(" ")}`,
      `TYPE ${name(alternative)} WHEN ${condition}`,
    ];
  });
  if (kindsOf().length === 0) return lines;
  return [...lines, `-- No alternative fits where ${conditions.of(undefined)}: ${sampled()}.`];
}

/** Makes an alternative that is no type NULL where it does not apply. */
function nullLines(alternative: Alternative, split: Split, reading: Reading): string[] {
  const condition = new Conditions(split, reading).of(alternative);
  const { field: own, shape } = alternative;
  const fields: Field[] =
    own && canName(own, reading.layout)
      ? [own]
      : [...new Set(elementsIn(shape).map(({ field }) => field))];
  return fields
    .filter(
      (field) => condition && !split.key.fields.includes(field) && canName(field, reading.layout),
    )
    .map((field) => `${nameOf(field, reading.layout)} NULL WHEN NOT (${condition})`);
}
