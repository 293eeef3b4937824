import { predicatesOf } from "../ir/condition-parts.ts";
import type { Condition, Predicate } from "../ir/condition.ts";
import { fallibleFields } from "./condition-facts.ts";

/** Puts cheap terms before dear ones. Nothing passes a term that can fail, so no outcome changes. */
export function cheapestFirst(condition: Condition): Condition {
  if (condition.kind === "not") return { kind: "not", term: cheapestFirst(condition.term) };
  if (!("terms" in condition)) return condition;
  let stretch = 0;
  const ranked = condition.terms.map((term) => {
    const canFail = fallibleFields(term).length > 0;
    if (canFail) stretch += 2;
    const cost = predicatesOf(term).reduce((most, part) => Math.max(most, costOf(part)), 0);
    return { term: cheapestFirst(term), stretch: canFail ? stretch - 1 : stretch, cost };
  });
  ranked.sort((a, b) => a.stretch - b.stretch || a.cost - b.cost);
  return { kind: condition.kind, terms: ranked.map(({ term }) => term) };
}

/** 0 for a test of a few words, and 1 for a loop over a field. */
function costOf(predicate: Predicate): number {
  if (predicate.kind === "like") {
    return Number(predicate.parts.some((part, index) => index > 0 && part.length > 0));
  }
  if (predicate.kind === "in") return Number(predicate.values.length > 8);
  return Number(predicate.kind === "acslike" || predicate.kind === "numeric");
}
