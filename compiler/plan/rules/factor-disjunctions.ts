import { canFail, conjunction, conjunctsOf, disjunction } from "../../functions/conditions.ts";
import { keyOf } from "../../functions/rewriting.ts";
import { isCall } from "../../functions/table.ts";
import type { Expr } from "../../ir/expr.ts";
import type { Relation } from "../../ir/relation.ts";
import { belowFilters } from "../../ir/walk.ts";
import { isClassicJoin, isEquality } from "../joins.ts";

/**
 * Takes out of an OR the terms that all its branches have, where a join could use them.
 *
 *     Filter (K = J AND A) OR (K = J AND B)        Filter K = J AND (A OR B)
 *       Join                                  →      Join
 */
export function factorDisjunctions(node: Relation): Relation {
  if (node.kind === "join") return { ...node, on: node.on.flatMap(factored) };
  if (node.kind !== "filter") return node;
  const join = belowFilters(node);
  if (join.kind !== "join" || (isClassicJoin(join) && canFail(node.condition))) return node;
  const terms = conjunctsOf(node.condition);
  const simpler = terms.flatMap(factored);
  return simpler.every((term, at) => term === terms[at])
    ? node
    : { ...node, condition: conjunction(simpler) };
}

function factored(term: Expr): Expr[] {
  if (!isCall(term, "OR")) return [term];
  const branches = term.args.map((branch) => conjunctsOf(branch));
  const keys = branches.map((terms) => new Set(terms.map(termKey)));
  // A term that can fail must not get ahead of its guards, unless it may be a join's key.
  const canLead = (one: Expr) =>
    !canFail(one) ||
    isEquality(one) ||
    branches.every(([first]) => termKey(first) === termKey(one));
  const shared = branches[0].filter(
    (one) => keys.every((own) => own.has(termKey(one))) && canLead(one),
  );
  if (shared.length === 0) return [term];
  const sharedKeys = new Set(shared.map(termKey));
  const rests = branches.map((terms) => terms.filter((one) => !sharedKeys.has(termKey(one))));
  return rests.some(({ length }) => length === 0)
    ? shared
    : [...shared, disjunction(rests.map(conjunction))];
}

function termKey(term: Expr): string {
  return isCall(term, "=") ? term.args.map(keyOf).sort().join("=") : keyOf(term);
}
