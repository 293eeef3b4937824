import * as messages from "../../diagnostics/messages/check.ts";
import type { Span } from "../../diagnostics/diagnostic.ts";
import { clip } from "../../diagnostics/messages/syntax.ts";
import type { Column, Expr } from "../../ir/expr.ts";
import { BOOLEAN } from "../../ir/types.ts";
import { headingOf } from "../../syntax/heading.ts";
import type { SubquerySyntax } from "../../syntax/tree.ts";
import { computed, type Operand } from "../names/operand.ts";
import { argumentsOf, type Clause } from "./clause.ts";
import { comparable } from "./comparison.ts";

export function checkSubquery(syntax: SubquerySyntax, clause: Clause): Expr | undefined {
  const { scope, sides = scope.sides } = clause;
  const { test, query, span } = syntax;
  const sought = syntax.test === "in" ? argumentsOf([syntax.operand], clause) : [];
  const uses = new Map<Column, Span>();
  const setting = { ...scope.setting, outer: { scope, sides, uses } };
  const result = setting.checkQuery(query, setting, { readsStar: () => test !== "exists" });
  if (!result || !sought) return undefined;
  for (const [column, at] of uses) clause.noteUse?.(column, at);

  const { relation, columns } = result;
  const written = clip(headingOf(span.file, span));
  const common = {
    kind: "subquery",
    test,
    relation,
    outer: [...uses.keys()],
    written,
    args: [],
  } as const;
  if (test === "exists") return { ...common, type: BOOLEAN, nullable: false };
  if (columns.length !== 1)
    return scope.report(messages.subqueryColumns(columns.length), query.span);
  const { operand } = columns[0];
  if (test === "value")
    return { ...common, value: operand.value, type: operand.type, nullable: true };
  const pair = comparable(sought[0], { ...flexible(operand), span: query.span }, span, scope);
  return (
    pair && {
      ...common,
      args: [pair[0]],
      value: pair[1],
      type: BOOLEAN,
      nullable: pair.some(({ nullable }) => nullable),
    }
  );
}

/** A selected constant as it was written, so that it can take the type of what it meets. */
export function flexible(operand: Operand): Operand {
  return operand.kind === "computed" && operand.constant
    ? computed(operand.constant, operand.name)
    : operand;
}
