import * as messages from "../../diagnostics/messages/check.ts";
import { depthOf } from "../../functions/rewriting.ts";
import { nullOf } from "../../functions/table.ts";
import type { Expr } from "../../ir/expr.ts";
import { BOOLEAN } from "../../ir/types.ts";
import { columnsIn } from "../../ir/walk.ts";
import { type Expression, isItem, type Item } from "../../syntax/tree.ts";
import { computed, describeOperand, type Operand } from "../names/operand.ts";
import { checkAggregateCall } from "./aggregate-call.ts";
import { checkChain, checkSign } from "./arithmetic.ts";
import { checkCall } from "./call.ts";
import { checkCase } from "./case.ts";
import { checkCast } from "./cast.ts";
import { type Clause, type ClauseRules, textAt } from "./clause.ts";
import { checkTest } from "./condition.ts";
import { checkLiteral, isUntyped } from "./literal.ts";
import { findCondition, resolveName } from "./name.ts";
import { resolveParameter } from "./parameters.ts";
import { checkSubquery } from "./subquery.ts";

/** A long run of operators nests as deep as it is long, and each pass over the IR recurses. */
const MAX_DEPTH = 1000;

/** Makes the checker for the expressions of one clause. */
export function clauseOf(rules: ClauseRules): Clause {
  const clause: Clause = {
    ...rules,
    value: (syntax) => checkValue(syntax, clause),
    condition: (syntax) => checkCondition(syntax, clause),
    with: (changes) => clauseOf({ ...rules, ...changes }),
  };
  return clause;
}

function checkValue(syntax: Expression, clause: Clause): Operand | undefined {
  if (isItem(syntax)) {
    const selected = clause.findSelected?.(syntax);
    if (!selected)
      return syntax.kind === "field"
        ? resolveName(syntax, clause)
        : checkAggregateCall(syntax, clause);
    for (const column of selected.operand ? columnsIn(selected.operand.value) : [])
      clause.noteUse?.(column, syntax.span);
    return selected.operand;
  }
  const value = checkComputation(syntax, clause);
  if (value && depthOf(value) > MAX_DEPTH)
    return clause.scope.report(messages.tooDeep(MAX_DEPTH), syntax.span);
  return value && computed(value, textAt(syntax.span));
}

function checkCondition(syntax: Expression, clause: Clause): Expr | undefined {
  const named = syntax.kind === "field" && findCondition(syntax, clause);
  const operand = named ? named.operand : clause.value(syntax);
  if (!operand || operand.type.kind === "boolean") {
    if (operand && !named && isItem(syntax))
      clause.scope.noteBeyondClassic("a field as a condition", syntax.span);
    return operand?.value;
  }
  if (isUntyped(operand.value)) return nullOf(BOOLEAN);
  const message =
    syntax.kind === "field"
      ? messages.fieldAsCondition(syntax.written)
      : messages.notACondition(describeOperand(operand));
  return clause.scope.report(message, syntax.span);
}

function checkComputation(syntax: Exclude<Expression, Item>, clause: Clause): Expr | undefined {
  const { scope } = clause;
  switch (syntax.kind) {
    case "text":
    case "bytes":
    case "number":
    case "relative":
    case "typed":
    case "keyword":
      return checkLiteral(syntax, scope);
    case "parameter":
      return resolveParameter(syntax, scope);
    case "interval":
      return scope.report(messages.strayInterval(), syntax.span);
    case "operation":
      return syntax.operator === "+" || syntax.operator === "-"
        ? checkSign(syntax, clause)
        : checkTest(syntax, clause);
    case "chain":
      return checkChain(syntax, clause);
    case "call":
      return checkCall(syntax, clause);
    case "case":
      return checkCase(syntax, clause);
    case "cast":
      return checkCast(syntax, clause);
    case "subquery":
      return checkSubquery(syntax, clause);
  }
}
