import * as messages from "../../diagnostics/messages/check.ts";
import { isNumber } from "../../ir/types.ts";
import type { AggregateSyntax, FieldReference, Item } from "../../syntax/tree.ts";
import { matchFields } from "./match-name.ts";
import { describeOperand, type Operand } from "./operand.ts";
import { resolveField } from "./resolve-field.ts";
import type { Scope } from "./scope.ts";

export function resolveItem(item: Item, scope: Scope): Operand | undefined {
  if (item.kind === "field") return resolveField(item, scope);
  const { argument } = item;
  if (!argument) return scope.aggregate("COUNT");

  // SUM(COST) means the stored column of that name only if there is no field COST to add up.
  const stored = storedColumn(item, scope);
  if (stored && argument.kind === "field" && matchFields(argument, scope.sides).length === 0) {
    return resolveField(stored, scope);
  }
  const reference = argument.kind === "field" ? argument : storedColumn(argument, scope);
  if (!reference) return scope.report(messages.nestedAggregate(), argument.span);
  const operand = resolveField(reference, scope);
  return operand && canAggregate(item, operand, scope)
    ? scope.aggregate(item.function, operand)
    : undefined;
}

/** The call as the name of a column that an earlier statement stored, if there is one. */
export function storedColumn(call: AggregateSyntax, scope: Scope): FieldReference | undefined {
  const { written, span } = call;
  const name = { name: written, qualifiers: [], subscripts: [] };
  if (matchFields(name, scope.sides).length === 0) return undefined;
  return { kind: "field", ...name, written, span };
}

export function canAggregate(call: AggregateSyntax, operand: Operand, scope: Scope): boolean {
  if ((call.function !== "SUM" && call.function !== "AVG") || isNumber(operand.type)) return true;
  scope.report(messages.needsNumbers(call.function, describeOperand(operand)), call.span, operand);
  return false;
}
