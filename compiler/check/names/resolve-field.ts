import type { Message } from "../../diagnostics/diagnostic.ts";
import { elementOf, isCursor, ownerOf } from "../../layouts/elements.ts";
import type { Element } from "../../layouts/element-types.ts";
import type { Field, NamedCondition } from "../../layouts/layout.ts";
import type { FieldReference } from "../../syntax/tree.ts";
import { indexNames } from "./index-names.ts";
import { type Match, matchConditions, matchFields } from "./match-name.ts";
import { computed, type Operand } from "./operand.ts";
import { qualifyNames } from "./qualify-names.ts";
import type { Scope } from "./scope.ts";
import { isUnnest, recordOf, type Side, type ViewSide } from "./side.ts";
import type { StoredSide } from "./stored-side.ts";
import { assuming } from "./view-element.ts";
import { hasField, viewOf } from "./viewpoint.ts";
import * as messages from "../../diagnostics/messages/check.ts";

const MOST_LISTED = 6;

export function resolveField(
  reference: FieldReference,
  scope: Scope,
  sides = scope.sides,
): Operand | undefined {
  const match = onlyMatch(reference, matchFields(reference, sides), scope, sides);
  if (!match || !checkSubscripts(match, reference, scope)) return undefined;
  const { side, target, subscripts } = match;
  if (side.kind === "derived") return side.operands.get(target);
  if (!match.isPlain && !match.target.stored && !reference.written.includes(" OF ")) {
    scope.noteExtension("a qualifier other than an alias", reference.span);
  }
  const record = recordOf(side);
  if (target.formula) {
    scope.noteBeyondClassic("a computed field", reference.span);
    const value = record.map?.compute(target, subscripts, viewOf(target, side.view, match.holder));
    return value && computed(value, target.name);
  }
  const operand = scope.fieldOperand(record, elementIn(side, target, match));
  scope.noteRead(operand, reference.span);
  return operand;
}

/** One occurrence of a field, in the record that a side finds it in. */
export function elementIn(
  side: StoredSide | ViewSide,
  field: Field,
  { subscripts, holder }: Pick<Match<unknown>, "subscripts" | "holder">,
): Element {
  const { layout, attributes } = recordOf(side).source;
  const { types, ancestor, isRaw, deciding } = viewOf(field, side.view, holder);
  const element = elementOf(layout, field, subscripts, attributes.odo, ancestor);
  if (isRaw || field.nullWhen?.some((rule) => deciding?.has(rule)))
    return assuming("bytes", element);
  // A table of another type has no elements.
  const isKnown = hasField(types[0], field) || subscripts.some(isCursor);
  return isKnown ? assuming("type", element) : element;
}

/** The one thing that a name fits. None, or several, is an error. */
export function onlyMatch<T extends Field | NamedCondition>(
  reference: FieldReference,
  matches: readonly Match<T>[],
  scope: Scope,
  sides = scope.sides,
): Match<T> | undefined {
  if (matches.length === 1) return matches[0];
  const { name, written, span } = reference;
  if (matches.length === 0) return scope.report(explainUnknown(reference, scope, sides), span);

  const listed = matches.slice(0, MOST_LISTED);
  const names = qualifyNames(name, listed);
  const related = listed.flatMap(({ target }, at) =>
    target.span ? { span: target.span, text: `${names[at]} is declared here` } : [],
  );
  const needsAliases = matches.some(({ side }) => side !== matches[0].side && !side.alias);
  const message = messages.ambiguous(written, names, matches.length, needsAliases);
  scope.context.diagnostics.report(message, span, ...related);
  return undefined;
}

/** Whether there is a subscript, in range, for each of the field's first `needed` tables. */
export function checkSubscripts(
  { target: { tables, name, span }, subscripts, side }: Match<Field>,
  reference: FieldReference,
  scope: Scope,
  needed = tables.length,
): boolean {
  const refuse = (message: Message) => {
    const related = span ? [{ span, text: `${name} is declared here` }] : [];
    scope.context.diagnostics.report(message, reference.span, ...related);
    return false;
  };
  if (subscripts.length < needed || subscripts.length > tables.length) {
    const given = isUnnest(side) ? side.view.bound.size : 0;
    const table = subscripts.length === given ? ownerOf(tables[given], side.layout) : undefined;
    return refuse(messages.subscriptCount(reference.name, tables.length - given, table?.name));
  }
  return subscripts.every(
    (subscript, at) =>
      isCursor(subscript) ||
      (subscript >= 1 && subscript <= tables[at].max) ||
      refuse(messages.subscriptRange(subscript, tables[at].max)),
  );
}

export function explainUnknown(
  reference: FieldReference,
  scope: Scope,
  sides: readonly Side[],
): Message {
  const { name, written } = reference;
  if (matchConditions(reference, sides).length > 0) return messages.conditionAsField(written);
  if (matchFields(reference, scope.sides).length > 0) return messages.inOtherSource(written);
  const unqualified = matchFields({ ...reference, qualifiers: [] }, sides).slice(0, MOST_LISTED);
  const meant =
    unqualified.length > 0
      ? qualifyNames(name, unqualified).join(" or ")
      : scope.suggest(name, () => namesOf(sides));
  if (sides.every(({ kind }) => kind === "derived"))
    return messages.notSelectedInside(written, meant);
  const layouts = [...new Set(sides.map(({ layout }) => layout.name))];
  return messages.unknownField(written, layouts, meant);
}

function namesOf(sides: readonly Side[]): string[] {
  return sides.flatMap(({ layout }) => {
    const { fields, conditions } = indexNames(layout);
    return [...fields.keys(), ...conditions.keys()];
  });
}
