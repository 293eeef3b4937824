import type { Column } from "../../ir/expr.ts";
import type { PlaceFunction } from "../../ir/relation.ts";
import type { Source } from "../../ir/source.ts";
import type { Element, Layout } from "../../layouts/layout.ts";
import type { ResolvedSource } from "../../sources/resolve.ts";

/** How a query names one of the things that it reads. */
export interface Named {
  readonly alias?: string;
  /** What qualifies its fields: its alias, or else the qualifiers of its only name. */
  readonly prefix: readonly string[];
  readonly layout: Layout;
  /** Whether an outer join can give a row that has nothing of this side. */
  readonly isOptional: boolean;
}

/** The records of some data sets. */
export interface StoredSide extends Named {
  readonly kind: "stored";
  /** Its place among all the sources of its statement. */
  readonly index: number;
  readonly source: Source;
  readonly resolved: ResolvedSource;
  /** These grow as the clauses ask for fields. Its `Scan` has them. */
  readonly columns: Map<Column, Element>;
  readonly places: Map<Column, PlaceFunction>;
}
