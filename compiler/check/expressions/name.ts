import * as messages from "../../diagnostics/messages/check.ts";
import type { Message, Span } from "../../diagnostics/diagnostic.ts";
import type { Column } from "../../ir/expr.ts";
import { columnsIn } from "../../ir/walk.ts";
import type { FieldReference } from "../../syntax/tree.ts";
import { fitsOnlyInside, loosely, matchConditions, matchFields } from "../names/match-name.ts";
import { columnOf, computed, type Operand } from "../names/operand.ts";
import { explainUnknown, resolveField } from "../names/resolve-field.ts";
import type { Scope } from "../names/scope.ts";
import type { Side } from "../names/side.ts";
import type { Clause, ClauseRules } from "./clause.ts";
import { lowerNamedCondition } from "./named-condition.ts";

/** The sides of one query, in which a name may be found. */
interface Level {
  readonly scope: Scope;
  readonly sides: readonly Side[];
  readonly noteUse: ClauseRules["noteUse"];
}

/**
 * What a name means as a value. A query's own names come before those of the query around it, and
 * in each, fields come before conditions. Only a name that fits none is a word of the language.
 */
export function resolveName(written: FieldReference, clause: Clause): Operand | undefined {
  const { scope } = clause;
  const found = find(written, clause, ["field", "condition"]);
  if (!found) {
    if (!written.orElse) return scope.report(explainUnknownName(written, clause), written.span);
    scope.noteBeyondClassic(written.written, written.span);
    return clause.with({ findSelected: undefined }).value(written.orElse);
  }
  const { level, reference, kind } = found;
  if (kind === "condition") {
    scope.noteBeyondClassic("a level-88 or flag name as a value", written.span);
    return conditionAt(level, reference);
  }
  const operand = resolveField(reference, level.scope, level.sides);
  if (operand) level.noteUse?.(columnOf(operand), written.span);
  return operand;
}

/** What a name that stands alone as a condition means, if it is a level-88 name or a flag's. */
export function findCondition(
  written: FieldReference,
  clause: Clause,
): { operand?: Operand } | undefined {
  const found = find(written, clause, ["condition", "field"]);
  return found?.kind === "condition"
    ? { operand: conditionAt(found.level, found.reference) }
    : undefined;
}

/** Whether a name fits a field of the query or of the one around it. */
export function fitsField(reference: FieldReference, clause: ClauseRules): boolean {
  return levelsOf(clause).some(({ sides }) =>
    [reference, loosely(reference)].some((one) => matchFields(one, sides).length > 0),
  );
}

function find(written: FieldReference, clause: Clause, kinds: readonly ("field" | "condition")[]) {
  const levels = levelsOf(clause);
  // A source that the name's qualifier stands for wins, even if it is further out.
  const isInside = ({ sides }: Level) => Number(fitsOnlyInside(loosely(written), sides));
  if (levels.length > 1) levels.sort((a, b) => isInside(a) - isInside(b));
  for (const level of levels) {
    for (const reference of [written, loosely(written)]) {
      const kind = kinds.find(
        (one) =>
          (one === "field" ? matchFields : matchConditions)(reference, level.sides).length > 0,
      );
      if (!kind) continue;
      if (reference !== written)
        clause.scope.noteBeyondClassic("_ and - alike in a name", written.span);
      return { level, reference, kind };
    }
  }
  return undefined;
}

export function levelsOf({ scope, sides = scope.sides, noteUse }: ClauseRules): Level[] {
  const { outer } = scope.setting;
  const own = { scope, sides, noteUse };
  if (!outer) return [own];
  const noteOuter = (column: Column, span: Span) =>
    outer.uses.has(column) || outer.uses.set(column, span);
  return [own, { ...outer, noteUse: noteOuter }];
}

function conditionAt(
  { scope, sides, noteUse }: Level,
  reference: FieldReference,
): Operand | undefined {
  const value = lowerNamedCondition(reference, scope, sides);
  for (const column of value ? columnsIn(value) : []) noteUse?.(column, reference.span, true);
  return value && computed(value, reference.written);
}

function explainUnknownName(reference: FieldReference, clause: Clause): Message {
  const { scope, sides = scope.sides } = clause;
  const { name, written } = reference;
  if (matchFields(reference, scope.sides).length > 0) return messages.outsideJoin(written);
  for (let far = scope.setting.outer?.scope.setting.outer; far; far = far.scope.setting.outer) {
    if (matchFields(reference, far.sides).length > 0) return messages.tooFarOut(written);
  }
  const isValue = (part: string) =>
    /^\d+$/.test(part) || fitsField({ ...reference, name: part, qualifiers: [] }, clause);
  const hyphen = [...name.matchAll(/-/g)].find(
    ({ index }) => isValue(name.slice(0, index)) && isValue(name.slice(index + 1)),
  );
  const isSubtraction = hyphen && /\D/.test(name.replaceAll("-", ""));
  if (!isSubtraction)
    return explainUnknown(reference, scope, [...sides, ...(scope.setting.outer?.sides ?? [])]);
  return messages.hyphenInName(
    written,
    `${name.slice(0, hyphen.index)} - ${name.slice(hyphen.index + 1)}`,
  );
}
