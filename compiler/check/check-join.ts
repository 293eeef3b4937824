import * as messages from "../diagnostics/messages/check.ts";
import type { FieldOperand } from "../ir/operand.ts";
import type { Join } from "../ir/program.ts";
import type { FieldReference, JoinSyntax } from "../syntax/tree.ts";
import { matchFields } from "./match-name.ts";
import { areComparable, describeOperand } from "./operands.ts";
import { resolveField } from "./resolve-field.ts";
import type { Scope, Side } from "./scope.ts";

export function checkJoin(syntax: JoinSyntax, scope: Scope): Join {
  const keys = syntax.keys.flatMap((pair) => checkPair(pair, scope) ?? []);
  return { kind: syntax.kind, source: scope.sides[1].source, keys };
}

function checkPair(
  pair: JoinSyntax["keys"][number],
  scope: Scope,
): Join["keys"][number] | undefined {
  const left = resolveKey(pair.left, scope.sides[0], scope);
  const right = resolveKey(pair.right, scope.sides[1], scope);
  if (!left || !right) return undefined;
  if (areComparable(left, right)) return { left, right };
  const message = messages.mismatch(describeOperand(left), describeOperand(right));
  return scope.report(message, { ...pair.left.span, end: pair.right.span.end }, left, right);
}

function resolveKey(reference: FieldReference, side: Side, scope: Scope): FieldOperand | undefined {
  const [first] = reference.qualifiers;
  const unaliased = { ...side, source: { ...side.source, alias: undefined }, prefix: [] };
  const isAlias = scope.sides.some(({ source }) => source.alias && source.alias === first);
  if (isAlias && matchFields(reference, [unaliased]).length === 0) {
    return scope.report(messages.aliasInOn(reference.name), reference.span);
  }
  const operand = resolveField(reference, scope, [side]);
  if (operand) scope.noteCompared(operand, reference.span);
  return operand;
}
