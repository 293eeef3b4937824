import type { Declarations, Field } from "./layout.ts";

/** A program's layout with only some of its files. What a map has added to it stays. */
export function withFiles<T extends Declarations>(layout: T, names: readonly string[]): T {
  const isKept = ({ file }: Field) => file === undefined || names.includes(file);
  const [first] = names;
  const fields = layout.fields.filter(isKept);
  return {
    ...layout,
    length: layout.files?.get(first) ?? layout.length,
    // `*` is the first file's.
    fields: fields.map((field) =>
      field.inStar && field.file !== undefined && field.file !== first
        ? { ...field, inStar: false }
        : field,
    ),
    conditions: layout.conditions.filter(({ field }) => isKept(field)),
    files: undefined,
  };
}
