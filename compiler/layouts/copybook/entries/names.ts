import type { Cursor } from "../../parsing/cursor.ts";
import type { Reference } from "../../parsing/field-index.ts";

/** Parses a name. A tag such as `:TAG:` that was never replaced loses its delimiters. */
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
