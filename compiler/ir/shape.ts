// What `--nested` makes of a record.

import type { Column } from "./expr.ts";
import type { Guard, Unnest } from "./relation.ts";

export type Shape = Leaf | Struct | List | Children;

export interface Leaf {
  readonly kind: "leaf";
  readonly value: Column;
}

/** A record, a group or a section. It has at least one member, and no name twice. */
export interface Struct {
  readonly kind: "struct";
  readonly members: readonly { readonly name: string; readonly shape: Shape }[];
  /** Where this fails, it is null. */
  readonly guard?: Guard;
}

/** The elements in use of a table. It is null if the record has no such table, or no count of it. */
export interface List extends Pick<Unnest, "table" | "guard"> {
  readonly kind: "list";
  readonly element: Shape;
}

/** The current record's children of one type. Each is the current record while it is written. */
export interface Children {
  readonly kind: "children";
  /** The type's number. */
  readonly type: number;
  readonly element: Struct;
}

/** A shape and all those in it. */
export function partsOfShape(shape: Shape): Shape[] {
  return [shape, ...shapesIn(shape).flatMap(partsOfShape)];
}

/** How many structs and lists lie around its innermost value. */
export function depthOf(shape: Shape): number {
  return shapesIn(shape).reduce((depth, inner) => Math.max(depth, 1 + depthOf(inner)), 0);
}

function shapesIn(shape: Shape): Shape[] {
  if (shape.kind === "leaf") return [];
  return shape.kind === "struct" ? shape.members.map((member) => member.shape) : [shape.element];
}
