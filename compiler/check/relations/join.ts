import * as messages from "../../diagnostics/messages/check.ts";
import { conjunctsOf, filtered } from "../../functions/conditions.ts";
import { hasSubquery } from "../../functions/rewriting.ts";
import { apply } from "../../functions/table.ts";
import type { Column, Expr } from "../../ir/expr.ts";
import type { Relation } from "../../ir/relation.ts";
import { columnsIn, partsOf } from "../../ir/walk.ts";
import type { FromSyntax, JoinSyntax, SelectSyntax } from "../../syntax/tree.ts";
import { clauseOf } from "../expressions/expression.ts";
import { joinTypeOf } from "../names/resolve-sources.ts";
import type { Scope } from "../names/scope.ts";
import { isUnnest, type Side, type ViewSide } from "../names/side.ts";
import { checkKeyBounds, relationOf } from "./scan.ts";

/** A part of FROM. Its relation is made last, since a later UNNEST can still change an earlier side. */
interface Joined {
  readonly sides: readonly Side[];
  relation(): Relation;
}

/** Checks each ON, and joins the sides as FROM does. */
export function checkFrom(syntax: SelectSyntax, scope: Scope): Relation {
  const bounds = checkKeyBounds(syntax, scope);
  const refuseAggregate = (written: string) => messages.aggregateInWhere(written, "ON");
  let next = 0;
  const build = (from: FromSyntax): Joined => {
    if (from.kind !== "join") {
      const side = scope.sides[next] as Exclude<Side, ViewSide>;
      const own = next++ === 0 ? bounds : undefined;
      return { sides: [side], relation: () => relationOf(side, own) };
    }
    const [left, right] = [build(from.left), build(from.right)];
    const sides = [...left.sides, ...right.sides];
    const isOfElements = from.right.kind === "unnest";
    // An element's fields are its record's too, so a bare name cannot choose a side there.
    const pairing = isOfElements ? undefined : ([left.sides, right.sides] as const);
    const on = from.on && clauseOf({ scope, sides, refuseAggregate, pairing }).condition(from.on);
    const join = isOfElements ? joinElements : joinRows;
    return { sides, relation: join(from, [left, right], on, scope) };
  };
  return build(syntax.from).relation();
}

function joinRows(from: JoinSyntax, inputs: Joined[], on: Expr | undefined, scope: Scope) {
  const readsBoth = (part: Expr) =>
    part.kind === "subquery" &&
    inputs.every(({ sides }) =>
      columnsIn(part).some((column) => sides.some((side) => hasColumn(side, column))),
    );
  if (on && from.type === "full" && partsOf([on]).some(readsBoth))
    scope.report(messages.subqueryInFullJoin(), from.span);
  const sources = scope.sides.filter((side) => !isUnnest(side));
  return (): Relation => ({
    kind: "join",
    type: joinTypeOf(from),
    left: inputs[0].relation(),
    right: inputs[1].relation(),
    on: on ? conjunctsOf(on) : [],
    keepsOrder: sources.length === 2 && from.type !== "comma",
  });
}

/** The UNNEST itself stands above its scan. What is left to do here is to drop rows. */
function joinElements(
  from: JoinSyntax,
  [left, right]: Joined[],
  on: Expr | undefined,
  scope: Scope,
) {
  const [side] = right.sides.filter(isUnnest);
  const { record, unnest } = side;
  const terms = on ? conjunctsOf(on) : [];
  if (from.type === "left") {
    if (on && (hasSubquery(on) || !columnsIn(on).every((column) => hasColumn(record, column))))
      scope.report(messages.foreignUnnestCondition(), from.on?.span ?? from.span);
    unnest.node.on = on;
    return left.relation;
  }
  // An outer join can make up a row that has no record, and so no element.
  if (record.isOptional) terms.unshift(apply("NOT", [apply("IS NULL", [unnest.node.occurrence])]));
  return () => filtered(left.relation(), terms);
}

function hasColumn(side: Side, column: Column): boolean {
  if (side.kind === "view") return false;
  if (side.kind === "stored") {
    const { columns, places, map, unnests } = side;
    const isOfElement = unnests.some((one) => one.occurrence === column || one.columns.has(column));
    return columns.has(column) || places.has(column) || !!map?.computed.has(column) || isOfElement;
  }
  return (
    [...side.operands.values()].some(({ value }) => value === column) ||
    side.records.some((one) => hasColumn(one, column))
  );
}
