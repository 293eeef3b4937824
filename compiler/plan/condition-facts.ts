import type { Condition, Predicate } from "../ir/condition.ts";
import { canBeInvalid } from "../ir/nullability.ts";
import type { FieldOperand, Operand } from "../ir/operand.ts";

export function predicatesOf(condition: Condition): Predicate[] {
  if ("terms" in condition) return condition.terms.flatMap(predicatesOf);
  return condition.kind === "not" ? predicatesOf(condition.term) : [condition];
}

export function operandsOf(predicate: Predicate): Operand[] {
  const other = predicate.kind === "compare" ? predicate.other : undefined;
  return other && "type" in other ? [predicate.operand, other] : [predicate.operand];
}

export function fieldsOf(condition: Condition): FieldOperand[] {
  const operands = predicatesOf(condition).flatMap(operandsOf);
  return [...new Set(operands)].filter((operand) => operand.kind === "field");
}

/** Whether a predicate takes its plain numbers for dates, which not every number is. */
export function isAboutDates(predicate: Predicate): boolean {
  const literals = predicate.kind === "in" ? predicate.values : [];
  const other = predicate.kind === "compare" ? [predicate.other] : [];
  return (
    operandsOf(predicate).some(({ type }) => type.kind === "date") ||
    [...literals, ...other].some(({ kind }) => kind === "relative")
  );
}

export function readsNumberAsDate(predicate: Predicate): boolean {
  return isAboutDates(predicate) && operandsOf(predicate).some(({ type }) => type.kind !== "date");
}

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
