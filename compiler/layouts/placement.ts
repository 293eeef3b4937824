import { HEADER } from "../../runtime/input/variable/record-chain.ts";
import type { Draft, Field, Layout, Position, Section } from "./layout.ts";

/** The attributes that move a layout's fields within the record. */
export interface Placement {
  /** Whether a copybook's 01 levels all start at offset 0, or follow one another. */
  readonly level01: "alternatives" | "consecutive";
  /** How many bytes at the start of each record the layout leaves out. */
  readonly prefixBytes: number;
}

/** In a map, what follows an included program follows the records of this file (FD). */
export type FilePlacement = Placement & { readonly fd?: string };

export const AS_WRITTEN: Placement = { level01: "alternatives", prefixBytes: 0 };

/**
 * Moves a layout past a prefix, which follows any RDW that the layout counts. It changes the fields
 * themselves, so the layout must be newly read.
 */
export function behindPrefix(layout: Layout, prefixBytes: number): Layout {
  if (prefixBytes === 0) return layout;
  const fields = new Set<Draft<Field>>(layout.fields);
  for (const { field } of [...layout.conditions, ...(layout.initials ?? [])]) fields.add(field);
  for (const field of fields) {
    for (const member of field.members ?? []) fields.add(member);
    for (const { dependingOn } of field.tables) if (dependingOn) fields.add(dependingOn);
    const isInRdw = layout.countsHeader && field.offset + field.length <= HEADER;
    if (!isInRdw && !field.section) field.offset += prefixBytes;
  }
  const moved = (place: Position) => ({ ...place, offset: place.offset + prefixBytes });
  for (const section of (layout.rules?.sections ?? []) as Draft<Section>[]) {
    if (!section.outer && !section.origin.after) section.origin = moved(section.origin);
  }
  const parts = layout.parts?.map((part) => ({
    ...part,
    start: part.start + prefixBytes,
    end: moved(part.end),
  }));
  const files = [...(layout.files ?? [])].map(([fd, own]) => [fd, own + prefixBytes] as const);
  return {
    ...layout,
    length: layout.length + prefixBytes,
    parts,
    files: layout.files && new Map(files),
  };
}
