// Which records a scan gives, and what their types are.

import { conjunction } from "../../functions/conditions.ts";
import { lineOf, typeNumber } from "../../ir/source.ts";
import { type Code, comment, data, js, not } from "../../js/code.ts";
import type { ScanOperator } from "../../plan/physical.ts";
import { describe, isTrue } from "../expressions/conditions.ts";
import { declareForRow } from "../expressions/loop.ts";
import type { Row } from "../expressions/row.ts";

/** Code that gives the number of the current record's type, or 0. */
export function recordType(scan: ScanOperator, row: Row): Code {
  return row.shared(scan, "lenient", (own) => declareType(scan, own).call);
}

function declareType({ rules, source }: ScanOperator, row: Row) {
  if (!rules?.type) throw new Error(`${source.layout.name} has no types`);
  const names = source.layout.rules?.types.map(({ name }, at) => `${at + 1} for ${name}`) ?? [];
  const doc = `The record's type: ${[...names, "else 0"].join(", ")}.`;
  return declareForRow(row, "type of", doc, row.scalar(rules.type.value).code);
}

/** Adds the statements that pass over a record by its map's WHERE, or by TYPE. */
export function selectRecords(scan: ScanOperator, row: Row): void {
  const { rules, source, used, ancestors } = scan;
  for (const condition of rules?.where ?? [])
    row.add(describe(condition), js`if (${not(isTrue(condition, row))}) continue;`);
  if (!rules?.type || !used.includes(rules.type.column)) return;
  row.value(rules.type.column);
  if (!source.type) return;
  const type = row.scalar(rules.type.column).code;
  const pass =
    ancestors.length > 0
      ? js`{\n${row.invariant("lineage", js`records.lineage`)}.meet(${type});\ncontinue;\n}`
      : js`continue;`;
  row.add(comment(`TYPE ${source.type.name}`));
  row.add(js`if (${type} !== ${typeNumber(source, source.type)}) ${pass}`);
}

/** Declares a function that gives a record's type, or 0 if its map's WHERE passes it over. */
export function declareTypeOf(scan: ScanOperator, outer: Row): Code {
  const where = scan.rules?.where ?? [];
  if (where.length === 0) return declareType(scan, outer.fork("lenient")).name;
  const row = outer.fork("ignore");
  const result = js`(${isTrue(conjunction(where), row)}) ? ${recordType(scan, row)} : 0`;
  const doc = "The type of a record that is not passed over.";
  return declareForRow(row, "described type", doc, result).name;
}

/** The runtime's `AncestorSpec`, if the scan reads any ancestor. */
export function ancestorSpec(scan: ScanOperator, row: Row): Code | undefined {
  const { source, ancestors } = scan;
  if (ancestors.length === 0) return undefined;
  const line = lineOf(source.type?.parent).toReversed();
  return data({
    types: line.map((type) => typeNumber(source, type)),
    top: line.findIndex((type) => ancestors.includes(type)),
    typeOf: declareTypeOf(scan, row),
  });
}

/** The runtime's `FamilySpec`, if the scan gives records with their descendants. */
export function familySpec(scan: ScanOperator, row: Row): Code | undefined {
  const { source, hasFamilies } = scan;
  if (!hasFamilies || !source.type) return undefined;
  const types = source.layout.rules?.types ?? [];
  return data({
    head: typeNumber(source, source.type),
    parents: [0, ...types.map(({ parent }) => (parent ? typeNumber(source, parent) : 0))],
    typeOf: declareTypeOf(scan, row),
  });
}
