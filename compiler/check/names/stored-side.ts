import type { Column, Expr } from "../../ir/expr.ts";
import type { Guard, Place, RecordRules, StreamLength, Unnest } from "../../ir/relation.ts";
import type { Source } from "../../ir/source.ts";
import type { Element, Subscript } from "../../layouts/element-types.ts";
import type { Field, Layout } from "../../layouts/layout.ts";
import type { ResolvedSource } from "../../sources/resolve.ts";
import type { Viewpoint } from "./viewpoint.ts";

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
  readonly view: Viewpoint;
  readonly unnests: Unnesting[];
  /** These grow as the clauses ask for fields. Its `Scan` has them. */
  readonly columns: Map<Column, Element>;
  readonly places: Map<Column, Place>;
  /** Present if its layout is a map that has expressions. */
  map?: MapChecker;
  streamLength?: StreamLength;
}

/** An `Unnest` that does not have its input yet. */
export interface Unnesting extends Omit<Unnest, "input" | "on"> {
  readonly columns: Map<Column, Element>;
  on?: Expr;
}

/** Checks each expression of a map when the query first needs it. */
export interface MapChecker {
  /** These grow. The source's `Scan` and the `Project` above it have them. */
  readonly rules: RecordRules & { readonly guards: Map<Column, Guard> };
  readonly computed: ReadonlyMap<Column, Expr>;
  /** Checks all that decides whether a record has an element, and where. */
  prepare(element: Element): { guard?: Guard; canFail: boolean };
  /** A computed field. It is a column, except in the map's own expressions. */
  compute(field: Field, subscripts: readonly Subscript[], view: Viewpoint): Expr | undefined;
}
