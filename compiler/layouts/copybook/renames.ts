import type { Diagnostics } from "../../diagnostics/diagnostic.ts";
import { badRenames } from "../../diagnostics/messages/layouts.ts";
import type { FieldIndex } from "../field-index.ts";
import type { Field } from "../layout.ts";
import { type Entry, nameOf } from "./entry.ts";

/** The field that a level-66 entry makes of `fields`, which are those of its record. */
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
  const fault = faultOf(first, last);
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

function faultOf(first: Field, last: Field): string | undefined {
  if (first.tables.length > 0 || last.tables.length > 0) return "name a field in a table";
  if (first === last) return undefined;
  if (last.offset < first.offset) return `run backwards from ${first.name} to ${last.name}`;
  const varies = first.follows !== last.follows || first.holds?.length || last.holds?.length;
  return varies ? "span a DEPENDING ON table" : undefined;
}
