import type { Span } from "../diagnostics/diagnostic.ts";
import * as messages from "../diagnostics/messages/check.ts";
import type { Condition } from "../ir/condition.ts";
import type { FieldOperand, Operand } from "../ir/operand.ts";
import type { ConditionSyntax, Item } from "../syntax/tree.ts";
import { checkPredicate } from "./check-predicate.ts";
import { lowerNamedCondition } from "./lower-named-condition.ts";
import { resolveField } from "./resolve-field.ts";
import { storedColumn } from "./resolve-item.ts";
import type { Scope } from "./scope.ts";

/** What the names in a condition mean, which differs between WHERE and HAVING. */
export interface Subjects {
  readonly resolve: (item: Item) => Operand | undefined;
  /** Whether the clause can test the field of a level-88 or flag name. If not, the reason has been reported. */
  readonly admit: (field: FieldOperand, span: Span) => boolean;
}

export function checkWhere(syntax: ConditionSyntax, scope: Scope): Condition | undefined {
  const resolve = (item: Item) => {
    const reference = item.kind === "field" ? item : storedColumn(item, scope);
    if (reference) return resolveField(reference, scope);
    return scope.report(messages.aggregateInWhere(item.written), item.span);
  };
  return checkCondition(syntax, { resolve, admit: () => true }, scope);
}

export function checkCondition(
  syntax: ConditionSyntax,
  subjects: Subjects,
  scope: Scope,
): Condition | undefined {
  switch (syntax.kind) {
    case "and":
    case "or": {
      const terms = syntax.terms.map((term) => checkCondition(term, subjects, scope));
      return terms.every((term) => term !== undefined) ? { kind: syntax.kind, terms } : undefined;
    }
    case "not": {
      const term = checkCondition(syntax.term, subjects, scope);
      return term && { kind: "not", term };
    }
    case "named":
      return lowerNamedCondition(syntax.name, subjects, scope);
    default:
      return checkPredicate(syntax, subjects, scope);
  }
}
