// Questions about the sections of a map that a field lies in.

import type { Field, Section } from "./layout.ts";

/** Lists the sections that have a field, from the innermost outwards. */
export function sectionsOf({ section }: Pick<Field, "section">): Section[] {
  return section ? [section, ...sectionsOf({ section: section.outer })] : [];
}

/** The group of the innermost section that has a field, and has a name. */
export function namedSectionOf(field: Pick<Field, "section">): Field | undefined {
  return sectionsOf(field).find(({ group }) => group)?.group;
}

/** Whether a field is a section's own group. */
export function isSection(field: Field): field is Field & { readonly section: Section } {
  return field.section?.group === field;
}

export function isCounted(field: Field): boolean {
  return isSection(field) && field.section.table !== undefined;
}
