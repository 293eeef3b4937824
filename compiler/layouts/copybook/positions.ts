import type { Draft, Field, Table, Trail } from "../layout.ts";
import type { Item } from "./tree.ts";

/** Where an item starts or ends: its offset, and the varying tables before that. */
export interface Position {
  readonly offset: number;
  readonly trail?: Trail;
}

export interface Placed {
  readonly end: Position;
  /** The widest boundary of a synchronized item in it. */
  readonly boundary: number;
  /** The item, or for FILLER, what is in it. */
  readonly members: readonly Field[];
  /** The groups that end with its last elementary item, and so take the slack bytes after it. */
  readonly openGroups: readonly Draft<Field>[];
}

export function elementary({ offset, trail }: Position, length: number, boundary = 1): Placed {
  return { end: { offset: offset + length, trail }, boundary, members: [], openGroups: [] };
}

/** Completes a table. Slack bytes at the end of each element keep the next one aligned too. */
export function repeat(table: Draft<Table>, element: Draft<Field>, boundary: number): Position {
  if (element.isGroup) element.length = roundUp(element.length, boundary);
  table.stride = element.length;
  table.holds = element.holds;
  const varies = table.dependingOn ?? table.holds?.length;
  return {
    offset: element.offset + table.stride * table.max,
    trail: varies ? { table, earlier: table.follows } : table.follows,
  };
}

/** Slack bytes go before the groups that start with a synchronized item, not inside them. */
export function firstBoundary({ shape, children }: Item): number {
  return shape ? (shape.boundary ?? 1) : firstBoundary(children[0]);
}

export function roundUp(offset: number, boundary: number): number {
  return Math.ceil(offset / boundary) * boundary;
}
