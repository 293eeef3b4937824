import type { Column } from "../../ir/expr.ts";
import type { PlaceFunction, Relation } from "../../ir/relation.ts";
import type { Source } from "../../ir/source.ts";
import type { Element, Field, Layout } from "../../layouts/layout.ts";
import type { ResolvedSource } from "../../sources/resolve.ts";
import type { FieldOperand, Operand } from "./operand.ts";

/** One of the things that a SELECT reads. */
export type Side = StoredSide | DerivedSide;

interface Named {
  readonly alias?: string;
  /** What qualifies its fields: its alias, or else the qualifiers of its only name. */
  readonly prefix: readonly string[];
  readonly layout: Layout;
  /** Whether an outer join can give a row that has nothing of this side. */
  readonly isOptional: boolean;
}

export interface StoredSide extends Named {
  readonly kind: "stored";
  /** Its place among all the sources of its statement. */
  readonly index: number;
  readonly source: Source;
  readonly resolved: ResolvedSource;
  /** These grow as the clauses ask for fields. Its `Scan` has the last two. */
  readonly operands: Map<Element, FieldOperand>;
  readonly columns: Map<Column, Element>;
  readonly places: Map<Column, PlaceFunction>;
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
  return side.kind === "stored" ? [side] : side.records;
}
