import type { Span } from "../../diagnostics/diagnostic.ts";
import { starCount, starElements } from "../../layouts/elements.ts";
import type { Field } from "../../layouts/layout.ts";
import type { FieldReference } from "../../syntax/tree.ts";
import { addTo } from "../names/index-names.ts";
import { matchFields } from "../names/match-name.ts";
import { qualifyNames } from "../names/qualify-names.ts";
import { checkSubscripts, onlyMatch } from "../names/resolve-field.ts";
import type { Scope } from "../names/scope.ts";
import type { Side } from "../names/side.ts";
import type { SelectedColumn } from "./selection.ts";
import * as messages from "../../diagnostics/messages/check.ts";

/** All the fields of a source, or of one of its groups. */
export interface Star {
  readonly side: Side;
  readonly within?: Field;
  /** The subscripts of the group, as in `GROUP(2).*`. */
  readonly subscripts: readonly number[];
  readonly span: Span;
}

export function starsOf(span: Span, scope: Scope): Star[] {
  return scope.sides.map((side) => ({ side, subscripts: [], span }));
}

export function resolveWildcard(of: FieldReference, span: Span, scope: Scope): Star | undefined {
  const matches = matchFields(of, scope.sides);
  const sides = scope.sides.filter(({ prefix }) => prefix.join(".") === of.written);
  const side = sides.find(({ alias }) => alias);
  if (side) return { side, subscripts: [], span };
  if (sides.length === 1 && matches.length === 0) return { side: sides[0], subscripts: [], span };

  const match = onlyMatch(of, matches, scope);
  if (!match || !checkSubscripts(match, of, scope, 0)) return undefined;
  if (!match.target.isGroup) return scope.report(messages.notAGroup(of.written), of.span);
  return { side: match.side, within: match.target, subscripts: match.subscripts, span };
}

export function starSize({ side, within }: Star): number {
  return side.kind === "derived" ? side.operands.size : starCount(side.layout, within);
}

export function expandStar(star: Star, scope: Scope): SelectedColumn[] {
  const { side, within, subscripts, span } = star;
  if (side.kind === "derived") {
    return [...side.operands].map(([{ name }, operand]) => ({
      name,
      operand,
      origin: "star",
      span,
      side,
    }));
  }
  const { layout, attributes, dictionary } = side.source;
  // A quoted AS name keeps its case in the dictionary.
  const spellings = new Map(dictionary?.columns.map(({ name }) => [name.toUpperCase(), name]));
  const opening = subscripts.map((subscript) => `${subscript},`).join("");
  return starElements(layout, attributes.odo, within)
    .filter(({ name, field }) => `${name.slice(field.name.length + 1, -1)},`.startsWith(opening))
    .map((element) => ({
      name: spellings.get(element.name) ?? element.name,
      operand: scope.fieldOperand(side, element),
      side,
      origin: "star",
      span,
    }));
}

/** Qualifies the names that stars gave to more than one field. */
export function qualifyClashes(columns: readonly SelectedColumn[], scope: Scope): SelectedColumn[] {
  const namesakes = new Map<string, { at: number; side: Side; qualifiers: readonly string[] }[]>();
  for (const [at, { name, operand, origin, side = scope.sideOf(operand) }] of columns.entries()) {
    if (origin === "alias" || !side) continue;
    const qualifiers =
      operand.kind === "field" && side.kind === "stored" ? operand.element.field.groups : [];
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
