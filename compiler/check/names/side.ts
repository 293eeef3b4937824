import type { Relation } from "../../ir/relation.ts";
import type { Field } from "../../layouts/layout.ts";
import type { Operand } from "./operand.ts";
import type { Named, StoredSide } from "./stored-side.ts";

/** One of the things that a SELECT reads. */
export type Side = StoredSide | DerivedSide;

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
  return side.kind === "stored" ? [side] : side.records;
}
