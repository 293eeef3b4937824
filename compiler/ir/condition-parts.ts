import type { Condition, Predicate } from "./condition.ts";
import type { FieldOperand, Operand } from "./operand.ts";

/** Conditions joined by AND, if there are any. */
export function conjunction(terms: readonly Condition[]): Condition | undefined {
  return terms.length > 1 ? { kind: "and", terms } : terms[0];
}

/** The terms that must all be true, whatever parentheses and NOTs are around them. */
export function conjunctsOf(condition: Condition | undefined, wanted = true): Condition[] {
  if (!condition) return [];
  if (condition.kind === "not") return conjunctsOf(condition.term, !wanted);
  if ("terms" in condition && (condition.kind === "and") === wanted) {
    return condition.terms.flatMap((term) => conjunctsOf(term, wanted));
  }
  return [wanted ? condition : { kind: "not", term: condition }];
}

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
