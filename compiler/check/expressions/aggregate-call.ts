import * as messages from "../../diagnostics/messages/check.ts";
import { isNumber } from "../../ir/types.ts";
import { columnsIn } from "../../ir/walk.ts";
import type { AggregateSyntax, FieldReference } from "../../syntax/tree.ts";
import { matchFields } from "../names/match-name.ts";
import { describeOperand, type Operand } from "../names/operand.ts";
import type { Scope } from "../names/scope.ts";
import type { Clause } from "./clause.ts";
import { withPage } from "./code-pages.ts";
import { fitsField, resolveName } from "./name.ts";

export function checkAggregateCall(syntax: AggregateSyntax, clause: Clause): Operand | undefined {
  const { scope } = clause;
  const { argument, span } = syntax;
  // SUM(COST) means the stored column of that name only if there is no field COST to add up.
  const stored = storedColumn(syntax, scope);
  const isStored =
    clause.refuseAggregate || (argument?.kind === "field" && !fitsField(argument, clause));
  if (stored && isStored) return resolveName(stored, clause);
  if (clause.refuseAggregate) return scope.report(clause.refuseAggregate(syntax.written), span);
  if (!argument) return scope.aggregate("COUNT");

  const inner = clause.with({
    refuseAggregate: messages.nestedAggregate,
    findSelected: undefined,
    noteUse: undefined,
  });
  const operand = inner.value(argument);
  if (!operand || !canAggregate(syntax, operand, scope)) return undefined;
  const columns = columnsIn(operand.value);
  if (columns.length > 0 && !columns.some((column) => scope.isOwn(column))) {
    return scope.report(messages.outerAggregate(syntax.written), span);
  }
  const isDistinct = syntax.distinct && syntax.function !== "MIN" && syntax.function !== "MAX";
  return scope.aggregate(syntax.function, withPage(operand, scope), isDistinct);
}

/** The call as the name of a column that an earlier statement stored, if there is one. */
function storedColumn(
  { written, span }: AggregateSyntax,
  scope: Scope,
): FieldReference | undefined {
  const name = { name: written, qualifiers: [], subscripts: [] };
  if (matchFields(name, scope.sides).length === 0) return undefined;
  return { kind: "field", ...name, written, span };
}

export function canAggregate(call: AggregateSyntax, operand: Operand, scope: Scope): boolean {
  if ((call.function !== "SUM" && call.function !== "AVG") || isNumber(operand.type)) return true;
  scope.report(
    messages.needsNumbers(call.function, describeOperand(operand), operand.type.kind === "boolean"),
    call.span,
    operand,
  );
  return false;
}
