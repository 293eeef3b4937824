import * as messages from "../../diagnostics/messages/check.ts";
import { conjunctsOf } from "../../functions/conditions.ts";
import type { Relation } from "../../ir/relation.ts";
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
