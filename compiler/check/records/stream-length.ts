import { Diagnostics } from "../../diagnostics/diagnostic.ts";
import { notInStreamLength } from "../../diagnostics/messages/sources.ts";
import type { Expr } from "../../ir/expr.ts";
import { columnsBehind } from "../../ir/record-rules.ts";
import type { PlaceFunction, RecordEnd, StreamLength } from "../../ir/relation.ts";
import { elementOf, framesOf } from "../../layouts/elements.ts";
import type { Field, Layout, Position, RecordType, Section } from "../../layouts/layout.ts";
import { endOfSection, endsOf } from "../../layouts/record-ends.ts";
import type { ResolvedSource } from "../../sources/resolve.ts";
import type { Expression } from "../../syntax/tree.ts";
import { partsOfSyntax } from "../../syntax/walk.ts";
import type { Context } from "../names/statement-state.ts";
import type { StoredSide } from "../names/stored-side.ts";
import { hasField } from "../names/viewpoint.ts";
import { Formulas } from "./formulas.ts";
import { loneSide } from "./lone-side.ts";

/** Checks all that the length of a STREAM's records depends on. It gives nothing after an error. */
export function checkStreamLength(
  resolved: ResolvedSource,
  { diagnostics, resolver }: Pick<Context, "diagnostics" | "resolver">,
): StreamLength | undefined {
  const own = new Diagnostics();
  // A copy of the layout shares no frames with the query.
  const layout = { ...resolved.layout };
  const { side, setting } = loneSide(resolved, layout, { diagnostics: own, resolver });

  const { length, types = [] } = side.layout.rules ?? {};
  const given =
    length && new Formulas(side, setting).wholeNumber("LENGTH IS", length.syntax, side.view);
  const ends = length
    ? []
    : (types.length > 0 ? types : [undefined]).map((type) => endsIn(side, type));
  const { source, columns, places, map } = side;
  const stream = { source, columns, places, rules: map?.rules, given, ends };
  const unknown = unknownPlace(stream);
  if (unknown)
    own.report(notInStreamLength(source.layout.name, unknown), callOf(unknown, layout)?.span);
  // The query's own use of a line may have reported the same.
  for (const { span, related, ...message } of own.all) {
    const isKnown = diagnostics.all.some((one) => one.text === message.text && one.span === span);
    if (!isKnown) diagnostics.report(message, span, ...related);
  }
  return own.errorCount > 0 ? undefined : stream;
}

/** A function that the length depends on, though it can tell only of a record that has been found. */
function unknownPlace(stream: StreamLength): PlaceFunction | undefined {
  const { given, rules, places } = stream;
  const { type, where = [], sections } = rules ?? {};
  const placesIn = (exprs: readonly (Expr | undefined)[]) =>
    columnsBehind(exprs, stream).map((column) => places?.get(column)?.function);
  const sizes = [...(sections?.values() ?? [])].flatMap((one) => [
    one.when,
    one.start,
    one.length,
    one.count,
  ]);
  const early = placesIn(given ? [given] : [type?.column, ...sizes]);
  const late = given && type ? placesIn([type.column, ...where]) : [];
  if (early.includes("RECORD_LENGTH")) return "RECORD_LENGTH";
  return [...early, ...late].find((name) => name === "FILE_NAME");
}

/** A place where a map calls a function, in the lines that are likeliest to give a length. */
function callOf(name: string, { rules, fields }: Layout): Expression | undefined {
  const { length, types = [], sections = [], computed = [], where = [] } = rules ?? {};
  const lines = [
    length?.syntax,
    ...types.map(({ when }) => when),
    ...sections.flatMap((one) => [one.at, one.length, one.count, one.when]),
    ...computed.map(({ formula }) => formula),
    ...[...where, ...fields.flatMap(({ nullWhen = [] }) => nullWhen)].map(({ syntax }) => syntax),
  ];
  return lines
    .flatMap((line) => (line ? partsOfSyntax(line) : []))
    .find((part) => part.kind === "call" && part.name === name);
}

function endsIn(side: StoredSide, type: RecordType | undefined): RecordEnd[] {
  const { layout, map } = side;
  const ends: RecordEnd[] = endsOf(layout, type).map((end) => elementAt(end, side));
  /** The sections that end where their fields and their inner sections do. */
  const open = new Set<Section | undefined>([undefined]);
  for (const section of layout.rules?.sections ?? []) {
    const { outer, group } = section;
    if (!open.has(outer) || (group?.types?.length && !hasField(type, group))) continue;
    const element = elementAt(endOfSection(section, layout, type), side, section);
    map?.prepare(element);
    const frame = framesOf(element).find((one) => one.kind === "section");
    const hasLength = frame && map?.rules.sections.get(frame)?.length;
    if (!hasLength) open.add(section);
    ends.push(hasLength ? frame : element);
  }
  return ends;
}

/** An element of no bytes at a place, which DEPENDING ON tables move as they move a field. */
function elementAt({ offset, varyingBefore }: Position, { source }: StoredSide, section?: Section) {
  const tables = section?.table ? [section.table] : [];
  const traits = { groups: [], tables, isGroup: false, inStar: false, section };
  const field: Field = {
    name: "END",
    offset,
    length: 0,
    storage: { kind: "hex" },
    varyingBefore,
    ...traits,
  };
  return elementOf(
    source.layout,
    field,
    tables.map(() => 1),
    source.attributes.odo,
  );
}
