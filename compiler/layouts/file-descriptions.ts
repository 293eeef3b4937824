import type { Declarations, Field } from "./layout.ts";

/** Narrows a COBOL program's layout to the named files (FDs). Fields that a map added are kept. */
export function withFiles<T extends Declarations>(layout: T, names: readonly string[]): T {
  const isKept = ({ file }: Field) => file === undefined || names.includes(file);
  const [first] = names;
  const fields = layout.fields.filter(isKept);
  return {
    ...layout,
    length: layout.files?.get(first) ?? layout.length,
    // `SELECT *` includes only the fields of the first file.
    fields: fields.map((field) =>
      field.inStar && field.file !== undefined && field.file !== first
        ? { ...field, inStar: false }
        : field,
    ),
    conditions: layout.conditions.filter(({ field }) => isKept(field)),
    parts: layout.parts?.filter(({ level01 }) => (level01?.file ?? first) === first),
    files: undefined,
  };
}
