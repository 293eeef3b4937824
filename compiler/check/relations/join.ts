import * as messages from "../../diagnostics/messages/check.ts";
import { conjunctsOf } from "../../functions/conditions.ts";
import type { Column, Expr } from "../../ir/expr.ts";
import type { Relation } from "../../ir/relation.ts";
import { columnsIn, partsOf } from "../../ir/walk.ts";
import type { FromSyntax, SelectSyntax } from "../../syntax/tree.ts";
import { clauseOf } from "../expressions/expression.ts";
import { joinTypeOf } from "../names/resolve-sources.ts";
import type { Scope } from "../names/scope.ts";
import type { Side } from "../names/side.ts";
import { checkKeyBounds, relationOf } from "./scan.ts";

/** Checks each ON, and joins the sides as FROM does. */
export function checkFrom(syntax: SelectSyntax, scope: Scope): Relation {
  const bounds = checkKeyBounds(syntax, scope);
  const refuseAggregate = (written: string) => messages.aggregateInWhere(written, "ON");
  let next = 0;
  const build = (from: FromSyntax): { relation: Relation; sides: Side[] } => {
    if (from.kind !== "join") {
      const side = scope.sides[next];
      return { relation: relationOf(side, next++ === 0 ? bounds : undefined), sides: [side] };
    }
    const [left, right] = [build(from.left), build(from.right)];
    const sides = [...left.sides, ...right.sides];
    const on =
      from.on &&
      clauseOf({ scope, sides, refuseAggregate, pairing: [left.sides, right.sides] }).condition(
        from.on,
      );
    const isOf =
      ({ sides }: typeof left) =>
      (column: Column) =>
        sides.some((side) => hasColumn(side, column));
    const readsBoth = (part: Expr) =>
      part.kind === "subquery" && [left, right].every((input) => columnsIn(part).some(isOf(input)));
    if (on && from.type === "full" && partsOf([on]).some(readsBoth))
      scope.report(messages.subqueryInFullJoin(), from.span);
    const keepsOrder = scope.sides.length === 2 && from.type !== "comma";
    const type = joinTypeOf(from);
    return {
      relation: {
        kind: "join",
        type,
        left: left.relation,
        right: right.relation,
        on: on ? conjunctsOf(on) : [],
        keepsOrder,
      },
      sides,
    };
  };
  return build(syntax.from).relation;
}

function hasColumn(side: Side, column: Column): boolean {
  if (side.kind === "stored") return side.columns.has(column) || side.places.has(column);
  return (
    [...side.operands.values()].some(({ value }) => value === column) ||
    side.records.some((one) => hasColumn(one, column))
  );
}
