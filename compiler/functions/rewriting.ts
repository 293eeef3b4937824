import { createHash } from "node:crypto";
import type { Column, Expr } from "../ir/expr.ts";
import { argsOf, memoized } from "../ir/walk.ts";
import { withArgs } from "./table.ts";
// Compares and rebuilds expressions.

/** Rebuilds an expression from the top down. Where `replace` gives a part, that part is kept whole. */
export function substitution(replace: (part: Expr) => Expr | undefined): (expr: Expr) => Expr {
  const visit: (expr: Expr) => Expr = memoized((expr: Expr) => {
    const replaced = replace(expr);
    if (replaced || !("args" in expr)) return replaced ?? expr;
    const args = expr.args.map(visit);
    if (args.every((arg, index) => arg === expr.args[index])) return expr;
    return expr.kind === "call" ? withArgs(expr, args) : { ...expr, args };
  });
  return visit;
}

/** Puts expressions in the place of columns. */
export function replacing(columns: ReadonlyMap<Column, Expr>): (expr: Expr) => Expr {
  return substitution((part) => (part.kind === "column" ? columns.get(part) : undefined));
}

let nextIdentity = 0;

/** Two expressions have the same key just if they are written alike, and read the same columns. */
export const keyOf: (expr: Expr) => string = memoized((expr: Expr) => {
  const { type } = expr;
  const typeKey = JSON.stringify(type.kind === "text" ? { ...type, page: type.page.name } : type);
  if (expr.kind === "column" || expr.kind === "subquery") return `#${nextIdentity++}`;
  if (expr.kind === "parameter") return `:${expr.index}${typeKey}`;
  const parts =
    expr.kind === "call" ? [expr.function, ...expr.args.map(keyOf)] : [String(expr.value)];
  return createHash("sha256")
    .update(JSON.stringify([typeKey, ...parts]))
    .digest("base64");
});

/** How many parts an expression has when it is written out. */
export const sizeOf: (expr: Expr) => number = memoized((expr: Expr) =>
  argsOf(expr).reduce((sum, arg) => sum + sizeOf(arg), 1),
);

export const depthOf: (expr: Expr) => number = memoized(
  (expr: Expr) => 1 + argsOf(expr).reduce((most, arg) => Math.max(most, depthOf(arg)), 0),
);

/** Whether an expression has the same value for all rows. */
export const isConstant: (expr: Expr) => boolean = memoized(
  (expr: Expr) =>
    expr.kind !== "column" && expr.kind !== "subquery" && argsOf(expr).every(isConstant),
);

export const hasSubquery: (expr: Expr) => boolean = memoized(
  (expr: Expr) => expr.kind === "subquery" || argsOf(expr).some(hasSubquery),
);
