import type { Cursor } from "../cursor.ts";
import type { Reference } from "../field-index.ts";

/** Drops the colons, parentheses or quotes of a tag that nothing has replaced. */
export function parseName(cursor: Cursor): string {
  const name = cursor.keyword().replace(/[:()']/g, "");
  if (!/^[\p{L}\p{M}\d_@#$§£-]+$/u.test(name) || /^\d+$/.test(name)) cursor.fail("a name");
  cursor.next();
  return name;
}

export function parseReference(cursor: Cursor): Reference {
  const { span } = cursor;
  const name = parseName(cursor);
  const qualifiers: string[] = [];
  while (cursor.accept("OF", "IN")) qualifiers.push(parseName(cursor));
  return { name, qualifiers, span };
}
