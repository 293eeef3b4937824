import { apply } from "../../functions/table.ts";
import type { Expr } from "../../ir/expr.ts";
import type { CaseSyntax } from "../../syntax/tree.ts";
import { allValid, argumentsOf, type Clause } from "./clause.ts";
import { compareWith } from "./comparison.ts";
import { isUntyped } from "./literal.ts";
import { unify } from "./unify.ts";

export function checkCase(
  { subject, branches, otherwise, span }: CaseSyntax,
  clause: Clause,
): Expr | undefined {
  const compared = subject && argumentsOf([subject], clause)?.[0];
  const tests = allValid(
    branches.map(({ when }) =>
      subject ? compareWith(compared, "=", when, when.span, clause) : clause.condition(when),
    ),
  );
  const last = otherwise ?? { kind: "keyword", name: "NULL", span };
  const given = argumentsOf([...branches.map(({ then }) => then), last], clause);
  const results = given && unify(given, "CASE", clause.scope);
  if (!tests || !results) return undefined;
  if (results.every(isUntyped)) return results[0];
  return apply(
    "CASE",
    results.flatMap((result, at) => (at < tests.length ? [tests[at], result] : [result])),
  );
}
