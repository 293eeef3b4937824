import { fieldsOf, isAboutDates, predicatesOf } from "../ir/condition-parts.ts";
import type { Condition } from "../ir/condition.ts";
import { canBeInvalid } from "../ir/nullability.ts";
import type { FieldOperand } from "../ir/operand.ts";

/** The fields whose bad bytes would make the condition stop the job. */
export function fallibleFields(condition: Condition): FieldOperand[] {
  const fields = predicatesOf(condition).flatMap((predicate) =>
    predicate.kind === "numeric"
      ? []
      : fieldsOf(predicate).filter((field) => canBeInvalid(field) || isAboutDates(predicate)),
  );
  return [...new Set(fields)];
}

/** Whether the condition can come out as `outcome` when all of its fields are NULL. */
export function canHoldOfNulls(condition: Condition, outcome = true): boolean {
  switch (condition.kind) {
    case "not":
      return canHoldOfNulls(condition.term, !outcome);
    case "and":
    case "or": {
      const holds = (term: Condition): boolean => canHoldOfNulls(term, outcome);
      const needsAll = (condition.kind === "and") === outcome;
      return needsAll ? condition.terms.every(holds) : condition.terms.some(holds);
    }
    default:
      return condition.kind === (outcome ? "null" : "numeric");
  }
}

/** The one source that a condition concerns, if it is just one. */
export function sideOf(condition: Condition): 0 | 1 | undefined {
  const [first, ...others] = fieldsOf(condition);
  return others.every(({ side }) => side === first.side) ? first.side : undefined;
}
