import type { Draft, Field, Table, TableChain } from "../../layout.ts";
import type { Item } from "./tree.ts";

/** Where an item starts or ends: an offset, and the variable-length tables before it. */
export interface Position {
  readonly offset: number;
  readonly varying?: TableChain;
}

export interface Allocation {
  readonly end: Position;
  /** The largest alignment boundary of any SYNCHRONIZED item inside. */
  readonly boundary: number;
  /** The item's own field or, for a FILLER, the named fields inside it. */
  readonly members: readonly Field[];
  /** The groups that end where this item ends. Any slack bytes that follow are added to them. */
  readonly openGroups: readonly Draft<Field>[];
}

export function elementary(
  { offset, varying }: Position,
  length: number,
  boundary = 1,
): Allocation {
  return { end: { offset: offset + length, varying }, boundary, members: [], openGroups: [] };
}

/** Completes a table. Slack bytes at the end of each element keep the next one aligned too. */
export function finishTable(
  table: Draft<Table>,
  element: Draft<Field>,
  boundary: number,
): Position {
  if (element.isGroup) element.length = roundUp(element.length, boundary);
  table.stride = element.length;
  table.varyingWithin = element.varyingWithin;
  const varies = table.dependingOn ?? table.varyingWithin?.length;
  return {
    offset: element.offset + table.stride * table.max,
    varying: varies ? { table, earlier: table.varyingBefore } : table.varyingBefore,
  };
}

/**
 * Returns the boundary of an item's first elementary item. Slack bytes go before the whole group.
 */
export function firstBoundary({ itemStorage, children }: Item): number {
  return itemStorage ? (itemStorage.boundary ?? 1) : firstBoundary(children[0]);
}

export function roundUp(offset: number, boundary: number): number {
  return Math.ceil(offset / boundary) * boundary;
}
