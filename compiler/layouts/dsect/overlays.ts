import type { Draft, Field } from "../layout.ts";
import { MAX_NESTING } from "../limits.ts";

/** A name for bytes that other statements reserve, such as `DS 0CL8` declares. */
export interface Overlay {
  readonly field: Draft<Field>;
  /**
   * True if its length is explicit. The record must then hold it, even if nothing else fills it.
   */
  readonly isSized: boolean;
}

/**
 * Completes one DSECT. An overlay that only marks the end is dropped, and a character overlay that
 * contains fields becomes a group.
 */
export function resolveOverlays(
  fields: readonly Draft<Field>[],
  overlays: readonly Overlay[],
  reserved: number,
): { fields: Field[]; length: number } {
  let length = reserved;
  for (const { field, isSized } of overlays) {
    if (isSized && field.offset < reserved) length = Math.max(length, endOf(field));
  }
  const kept = fields.filter((field) => endOf(field) <= length);
  const isOverlay = new Set(overlays.map(({ field }) => field));
  const open: { group: Draft<Field>; members: Field[] }[] = [];
  for (const field of kept) {
    while (open.length > 0 && !contains(open[open.length - 1].group, field)) open.pop();
    const parent = open.at(-1);
    if (parent) {
      const { group, members } = parent;
      members.push(field);
      Object.assign(group, { isGroup: true, members });
      field.groups = [...group.groups, group.name];
    }
    const canHold = isOverlay.has(field) && field.storage.kind === "char";
    if (canHold && open.length < MAX_NESTING) open.push({ group: field, members: [] });
  }
  return { fields: kept, length };
}

function contains(group: Field, field: Field): boolean {
  return field.offset >= group.offset && endOf(field) <= endOf(group);
}

export function endOf({ offset, length, tables }: Field): number {
  return offset + length * (tables.at(0)?.max ?? 1);
}
