import type { Subscript } from "../../layouts/element-types.ts";
import type { Field, Formula, RecordType, Table } from "../../layouts/layout.ts";

/** The place in a file from which names are looked up. */
export interface Viewpoint {
  /** The record's type if that is known, and then the ancestors whose fields can be named. */
  readonly types: readonly RecordType[];
  /** Set if the record is itself an ancestor of the current one. */
  readonly ancestor?: RecordType;
  /** The tables whose fields need no subscript, outermost first. */
  readonly bound: ReadonlyMap<Table, Subscript>;
  /** In a map: the groups around the line. */
  readonly near?: readonly string[];
  /** In a TYPE condition, which reads the bytes as they are. */
  readonly isRaw?: boolean;
  /** The NULL WHEN conditions that are being checked. They see the fields that they decide on. */
  readonly deciding?: ReadonlySet<Formula>;
}

/** Whether a record of some type has a field that is not shared. */
export function hasField(type: RecordType | undefined, { types }: Field): boolean {
  const owner = types?.at(-1);
  return owner !== undefined && !!type?.group.types?.includes(owner);
}

/** The type's own fields are nearest, then the shared ones, and then each ancestor's in turn. */
export function distanceTo(field: Field, { types }: Viewpoint): number {
  if (types.length === 0 || !field.types?.length) return 0.5;
  const level = types.findIndex((type) => hasField(type, field));
  return level < 0 ? Infinity : level;
}

/** Moves to the record that has a field. For a shared field, `holder` may name that record. */
export function viewOf(field: Field, view: Viewpoint, holder?: RecordType): Viewpoint {
  const { types } = view;
  const level = types.findIndex((type) => (holder ? type === holder : hasField(type, field)));
  return level > 0 ? { ...view, types: types.slice(level), ancestor: types[level] } : view;
}

/** The first subscripts of a field, as far as its tables are bound, and `most` at the most. */
export function boundSubscripts({ tables }: Field, { bound }: Viewpoint, most: number) {
  const free = tables.findIndex((table, at) => at >= most || !bound.has(table));
  return tables.slice(0, free < 0 ? undefined : free).flatMap((table) => bound.get(table) ?? []);
}

/** Binds a field's first tables to some subscripts. */
export function binding({ tables }: Pick<Field, "tables">, subscripts: readonly Subscript[]) {
  return new Map(tables.slice(0, subscripts.length).map((table, at) => [table, subscripts[at]]));
}
