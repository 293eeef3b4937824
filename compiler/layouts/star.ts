// Which fields `*` stands for.

import type { Field, Layout, RecordType } from "./layout.ts";
import { constantOf } from "./map/constants.ts";
import { isCounted } from "./sections.ts";

/**
 * The fields of `*`: the shared ones, less those that types redefine, and then each type's. Given a
 * type, it has only the fields that a record of that type has.
 */
export function recordFields({ fields, rules }: Layout, only?: RecordType): Field[] {
  const shared = fields.filter((field) => field.inStar);
  if (!rules?.types.length) return shared;
  const types = fields.flatMap((field) => rules.types.find(({ group }) => group === field) ?? []);
  return [undefined, ...(only?.group.types ?? types)].flatMap((owner) => {
    // A type within another takes none of its fields from the records of that other.
    const rivals = owner ? (only?.group.types ?? []) : types;
    const inner = rivals.filter(({ group }) => group.types?.at(-2) === owner);
    return (owner ? groupFields(owner.group) : shared).filter(
      (field) =>
        field.types?.at(-1) === owner && !inner.some(({ group }) => redefines(group, field)),
    );
  });
}

/** The fields of `*`, and those of the counted sections, which it leaves out. */
export function fieldsWithTables(layout: Layout, only?: RecordType): Field[] {
  const types = only?.group.types;
  const isWanted = (owner?: RecordType) => !owner || !types || types.includes(owner);
  const sections = layout.fields.filter((one) => isCounted(one) && isWanted(one.types?.at(-1)));
  const fields = recordFields(layout, only);
  if (sections.length === 0) return fields;
  const places = new Map(layout.fields.map((field, at) => [field, at]));
  const placeOf = (field?: Field) => (field && places.get(field)) ?? -1;
  const ownerOf = (field: Field) => field.types?.at(-1)?.group;
  return [...new Set([...fields, ...sections.flatMap(groupFields)])]
    .filter((field) => isWanted(field.types?.at(-1)))
    .sort((a, b) => placeOf(ownerOf(a)) - placeOf(ownerOf(b)) || placeOf(a) - placeOf(b));
}

/** The fields of `GROUP.*`. The counted sections in the group are left out. */
export function groupFields(group: Field): Field[] {
  return group.members?.flatMap((one) => (isCounted(one) ? [] : groupFields(one))) ?? [group];
}

function redefines(group: Field, field: Field): boolean {
  let { offset, section } = group;
  if (section?.group === group) {
    const { at, origin, outer } = section;
    offset = origin.after ? NaN : origin.offset + (at ? (constantOf(at) ?? NaN) : 0);
    section = outer;
  }
  const isShared = offset < field.offset + field.length && field.offset < offset + group.length;
  return isShared && section === field.section;
}
