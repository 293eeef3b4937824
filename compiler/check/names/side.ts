import type { Relation } from "../../ir/relation.ts";
import type { Field } from "../../layouts/layout.ts";
import type { Operand } from "./operand.ts";
import type { Named, StoredSide, Unnesting } from "./stored-side.ts";
import type { Viewpoint } from "./viewpoint.ts";

/** One of the things that a SELECT reads. */
export type Side = StoredSide | ViewSide | DerivedSide;

export type Naming = Omit<Named, "layout">;

/** A source's fields, as seen from an element of an UNNEST or from a line of its map. */
export interface ViewSide extends Named {
  readonly kind: "view";
  readonly record: StoredSide;
  readonly view: Viewpoint;
  /** For an UNNEST, whose `layout` has only the table's fields. `table` is the one that it names. */
  readonly unnest?: { readonly node: Unnesting; readonly table: Field };
}

/** The rows of a query. Its layout is made up, so that names are looked up as in any other. */
export interface DerivedSide extends Named {
  readonly kind: "derived";
  readonly relation: Relation;
  /** The value of each is a column of the relation. */
  readonly operands: ReadonlyMap<Field, Operand>;
  /** The sources whose records its rows still have, so that any view of their bytes can be read. */
  readonly records: readonly StoredSide[];
}

export function recordsOf(side: Side): readonly StoredSide[] {
  return side.kind === "stored" ? [side] : side.kind === "view" ? [] : side.records;
}

export function recordOf(side: StoredSide | ViewSide): StoredSide {
  return side.kind === "view" ? side.record : side;
}

export function isUnnest(side: Side): side is ViewSide & Required<Pick<ViewSide, "unnest">> {
  return side.kind === "view" && side.unnest !== undefined;
}
