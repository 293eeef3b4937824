// A large part of an expression becomes a function of its own. So code grows in step with the query,
// however often the part is used, and never nests deeper than a parser can follow.

import { shortText } from "../../functions/print.ts";
import { isCall } from "../../functions/table.ts";
import type { Expr } from "../../ir/expr.ts";

import { type Code, js } from "../../js/code.ts";
import { declareForRow } from "./loop.ts";
import type { Row } from "./row.ts";

/** The most calls and values that are written in one piece. */
const MOST_INLINE = 40;

const weights = new WeakMap<Expr, number>();

export function isLarge(expr: Expr, row: Row): boolean {
  return weightOf(expr, row) > MOST_INLINE;
}

function weightOf(expr: Expr, row: Row): number {
  const definition = row.definitionOf(expr);
  if (definition) return weightOf(definition, row);
  if (expr.kind !== "call") return 1;
  let weight = weights.get(expr);
  if (weight === undefined) {
    const isConnective = isCall(expr, "AND", "OR", "NOT");
    // A condition whose value is wanted is written twice: as true, and as false.
    const copiesOf = ({ type }: Expr) => (type.kind === "boolean" && !isConnective ? 2 : 1);
    // The terms of a connective stay in its code, however large they are.
    const isOutlined = (arg: Expr) => isLarge(arg, row) && !(isConnective && arg.kind === "call");
    weight = expr.args.reduce(
      (sum, arg) => sum + (isOutlined(arg) ? 1 : copiesOf(arg) * weightOf(arg, row)),
      1,
    );
    weights.set(expr, weight);
  }
  return weight;
}

/** Code that computes an expression in a function, at most once for each row. */
export function outlined(expr: Expr, row: Row, generate: (own: Row) => Code): Code {
  const declare = (own: Row) =>
    declareForRow(own, "compute part", shortText(expr), generate(own)).call;
  const code = row.shared(expr, row.failure, declare);
  return js`(${row.variable(code, "part")} ??= ${code})`;
}
