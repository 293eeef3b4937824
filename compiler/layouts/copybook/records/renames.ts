import type { Diagnostics } from "../../../diagnostics/diagnostic.ts";
import { badRenames } from "../../../diagnostics/messages/layouts.ts";
import type { Field } from "../../layout.ts";
import type { FieldIndex } from "../../parsing/field-index.ts";
import { type Entry, nameOf } from "../entries/entry.ts";

/** Makes the field for a level-66 RENAMES entry. `fields` must be those of its record. */
export function renamedField(
  entry: Entry,
  record: string | undefined,
  fields: FieldIndex,
  diagnostics: Diagnostics,
): Field | undefined {
  if (!entry.renames) return undefined;
  const { from, thru } = entry.renames;
  const first = fields.resolve(from, diagnostics);
  const last = thru ? fields.resolve(thru, diagnostics) : first;
  if (!first || !last) return undefined;
  const fault = problemOf(first, last);
  if (fault) {
    diagnostics.report(badRenames(fault), entry.span);
    return undefined;
  }
  const groups = record ? [record] : [];
  const alias = { ...first, name: nameOf(entry), groups, inStar: false, span: entry.span };
  if (first === last) return alias;
  const length = last.offset + last.length - first.offset;
  return { ...alias, length, storage: { kind: "char" }, isGroup: true, members: undefined };
}

function problemOf(first: Field, last: Field): string | undefined {
  if (first.tables.length > 0 || last.tables.length > 0) return "name a field in a table";
  if (first === last) return undefined;
  if (last.offset < first.offset) return `run backwards from ${first.name} to ${last.name}`;
  const varies =
    first.varyingBefore !== last.varyingBefore ||
    first.varyingWithin?.length ||
    last.varyingWithin?.length;
  return varies ? "span a DEPENDING ON table" : undefined;
}
