import * as messages from "../../diagnostics/messages/check.ts";
import type { FieldReference } from "../../syntax/tree.ts";
import type { Clause } from "../expressions/clause.ts";
import { matchFields } from "../names/match-name.ts";
import type { FieldOperand } from "../names/operand.ts";
import { resolveField } from "../names/resolve-field.ts";
import type { Scope, Side } from "../names/scope.ts";

/** In ON, the left of each `=` is a field of the first source, and the right one of the second. */
export function onClause(scope: Scope): Clause {
  return {
    resolve: (item, position) => resolveKey(item as FieldReference, scope.sides[position], scope),
  };
}

function resolveKey(reference: FieldReference, side: Side, scope: Scope): FieldOperand | undefined {
  const [first] = reference.qualifiers;
  const unaliased = { ...side, source: { ...side.source, alias: undefined }, prefix: [] };
  const isAlias = scope.sides.some(({ source }) => source.alias && source.alias === first);
  if (isAlias && matchFields(reference, [unaliased]).length === 0) {
    return scope.report(messages.aliasInOn(reference.name), reference.span);
  }
  return resolveField(reference, scope, [side]);
}
