import type { Span } from "../../diagnostics/diagnostic.ts";
import { spellingIn } from "../../ir/source.ts";
import { occurrenceCount, occurrencesOf } from "../../layouts/elements.ts";
import { sectionsOf } from "../../layouts/sections.ts";
import type { Subscript } from "../../layouts/element-types.ts";
import type { Field, RecordType } from "../../layouts/layout.ts";
import { groupFields, recordFields } from "../../layouts/star.ts";
import type { FieldReference } from "../../syntax/tree.ts";
import { addTo } from "../names/index-names.ts";
import { matchFields } from "../names/match-name.ts";
import { qualifyNames } from "../names/qualify-names.ts";
import { checkSubscripts, elementIn, onlyMatch } from "../names/resolve-field.ts";
import type { Scope } from "../names/scope.ts";
import { recordOf, type Side, type ViewSide } from "../names/side.ts";
import type { StoredSide } from "../names/stored-side.ts";
import type { SelectedColumn } from "./selection.ts";
import * as messages from "../../diagnostics/messages/check.ts";

/** All the fields of a source or of an UNNEST, or those of one group. */
export interface Star {
  readonly side: Side;
  readonly within?: Field;
  /** The subscripts of the group, as in `GROUP(2).*`. */
  readonly subscripts: readonly Subscript[];
  readonly holder?: RecordType;
  readonly span: Span;
}

export function starsOf(span: Span, scope: Scope): Star[] {
  return scope.sides.map((side) => starOf(side, span));
}

function starOf(side: Side, span: Span): Star {
  return { side, subscripts: side.kind === "view" ? [...side.view.bound.values()] : [], span };
}

export function resolveWildcard(of: FieldReference, span: Span, scope: Scope): Star | undefined {
  const matches = matchFields(of, scope.sides);
  const sides = scope.sides.filter(({ prefix }) => prefix.join(".") === of.written);
  const side = sides.find(({ alias }) => alias);
  if (side) return starOf(side, span);
  if (sides.length === 1 && matches.length === 0) return starOf(sides[0], span);

  const match = onlyMatch(of, matches, scope);
  if (!match) return undefined;
  const { target } = match;
  // A counted section has no maximum to be flattened to.
  const needed = sectionsOf(target).filter(({ table }) => table).length;
  if (!checkSubscripts(match, of, scope, needed)) return undefined;
  if (!target.isGroup) return scope.report(messages.notAGroup(of.written), of.span);
  return { ...match, within: target, span };
}

export function starSize(star: Star): number {
  const { side, subscripts } = star;
  if (side.kind === "derived") return side.operands.size;
  return occurrenceCount(fieldsOf(star, side), subscripts);
}

/** The fields of a table that is unnested are left to the star of that UNNEST. */
function fieldsOf({ within, subscripts }: Star, side: StoredSide | ViewSide): Field[] {
  const record = recordOf(side);
  const { layout, type } = record.source;
  const fields = within
    ? groupFields(within)
    : side.kind === "view"
      ? elementFields(side)
      : recordFields(layout, type);
  const unnested = new Set(record.unnests.map(({ table }) => table.table));
  return within
    ? fields
    : fields.filter(
        ({ tables }) => !tables.slice(subscripts.length).some((one) => unnested.has(one)),
      );
}

/** A table without a name has several fields at its top. */
function elementFields({ layout: { fields } }: ViewSide): Field[] {
  const depth = fields[0].groups.length;
  const top = fields.filter(({ groups }) => groups.length === depth);
  const isRedefinition = (field: Field, at: number) =>
    at > 0 && field.offset < top[at - 1].offset + top[at - 1].length;
  return top.filter((field, at) => !isRedefinition(field, at)).flatMap(groupFields);
}

export function expandStar(star: Star, scope: Scope): SelectedColumn[] {
  const { side, holder, span } = star;
  if (side.kind === "derived") {
    return [...side.operands].map(([{ name }, operand]) => ({
      name,
      operand,
      origin: "star",
      span,
      side,
    }));
  }
  const record = recordOf(side);
  const spell = spellingIn(record.source);
  return occurrencesOf(fieldsOf(star, side), star.subscripts).map(([field, subscripts]) => {
    const element = elementIn(side, field, { subscripts, holder });
    return {
      name: spell(element.name),
      operand: scope.fieldOperand(record, element),
      side: side.alias ? side : record,
      origin: "star",
      span,
    };
  });
}

/** Qualifies the names that stars gave to more than one field. */
export function qualifyClashes(columns: readonly SelectedColumn[], scope: Scope): SelectedColumn[] {
  const namesakes = new Map<string, { at: number; side: Side; qualifiers: readonly string[] }[]>();
  for (const [at, { name, operand, origin, side = scope.sideOf(operand) }] of columns.entries()) {
    if (origin === "alias" || !side) continue;
    const qualifiers =
      operand.kind === "field" && side.kind !== "derived" ? operand.element.field.groups : [];
    addTo(namesakes, name.toUpperCase(), { at, side, qualifiers });
  }
  const qualified = [...columns];
  for (const [shared, clashing] of namesakes) {
    const names = clashing.length > 1 ? qualifyNames(shared, clashing) : [];
    for (const [index, name] of names.entries()) {
      const { at } = clashing[index];
      if (columns[at].origin === "star" && name !== shared)
        qualified[at] = { ...columns[at], name };
    }
  }
  return qualified;
}
