// The two forms in which `mqflc layout` prints a layout.

import { printable } from "../runtime/job/terminal.ts";
import { describeCondition, describeStorage, describeType } from "../compiler/layouts/describe.ts";
import { isSection, namedSectionOf, sectionsOf } from "../compiler/layouts/sections.ts";
import type { Field, Layout, NamedCondition, Section, Table } from "../compiler/layouts/layout.ts";
import { recordFields } from "../compiler/layouts/star.ts";
import { headingOf } from "../compiler/syntax/heading.ts";
import type { Expression } from "../compiler/syntax/tree.ts";

export function asJson(layout: Layout): string {
  const { length, fields, conditions, attributes, countsHeader, rules } = layout;
  const inStar = new Set(recordFields(layout));
  const document = {
    length,
    origin: countsHeader ? "RDW" : undefined,
    attributes: Object.fromEntries([...attributes].map(([name, { value }]) => [name, value])),
    fields: fields.map((field) => ({
      name: field.name,
      offset: field.offset,
      length: field.length,
      type: describeType(field),
      storage: field.storage,
      date: field.date,
      groups: field.groups,
      occurs: field.tables.map((table) => {
        const { min, max, stride, dependingOn } = table;
        const count = countOf(table, field);
        return count ? { count } : { min, max, stride, dependingOn: dependingOn?.name };
      }),
      inStar: inStar.has(field),
      section: namedSectionOf(field)?.name,
      follows: field.section?.group ? undefined : field.section?.origin.after?.group?.name,
      recordType: field.types?.at(-1)?.name,
      nullWhen: field.nullWhen?.map(({ syntax }) => textOf(syntax)),
    })),
    conditions: conditions.map((condition) => ({
      name: condition.name,
      field: condition.field.name,
      offset: condition.field.offset,
      test: describeCondition(condition),
    })),
    types: rules?.types.map(({ name, when, parent }) => {
      return { name, when: textOf(when), parent: parent?.name };
    }),
    sections: rules?.sections.flatMap((section) =>
      section.group ? { name: section.group.name, ...clausesOf(section) } : [],
    ),
    computed: rules?.computed.map(({ name, formula }) => ({ name, value: textOf(formula) })),
    where: rules?.where.map(({ syntax }) => textOf(syntax)),
    lengthIs: textOf(rules?.length?.syntax),
  };
  return `${JSON.stringify(document, undefined, 2)}\n`;
}

type Row = readonly [name: string, offset: string, length: string, type: string];

/** One very long name should not push every other row aside. */
const WIDEST_NAME = 60;

export function asTable(layout: Layout): string {
  const rows: Row[] = [["NAME", "OFFSET", "LENGTH", "TYPE"], ...rowsOf(layout)];
  const widest = rows.reduce((width, [name]) => Math.max(width, name.length), 0);
  const lines = rows.map(([name, offset, length, type]) => {
    const numbers = `${offset.padStart(8)}  ${length.padStart(8)}`;
    return `${name.padEnd(Math.min(widest, WIDEST_NAME))}  ${numbers}  ${type}`;
  });
  const varies = layout.fields.some(({ tables }) => tables.some((table) => table.dependingOn));
  const summary = [
    `Record length: ${layout.length}`,
    varies ? ", with every table at its maximum" : "",
    layout.countsHeader ? ", with the 4-byte RDW" : "",
  ];
  const { where = [], length, sections = [] } = layout.rules ?? {};
  const notes = [
    ...(sections.length > 0 ? ["Offsets in a section count from its start."] : []),
    ...where.map(({ syntax }) => `Only records where ${textOf(syntax)}`),
    ...(length ? [`In a stream, a record's length is ${textOf(length.syntax)}`] : []),
  ];
  return [...lines, "", summary.join(""), ...notes].map((line) => `${printable(line)}\n`).join("");
}

/** Conditions go under their field, or at the end when it has no row. */
function rowsOf({ fields, conditions, rules }: Layout): Row[] {
  const pending = new Map<Field["span"], NamedCondition[]>();
  for (const condition of conditions) {
    const siblings = pending.get(condition.field.span) ?? [];
    pending.set(condition.field.span, siblings);
    siblings.push(condition);
  }
  const rows = fields.flatMap((field): Row[] => {
    const indent = "  ".repeat(field.groups.length);
    const own = pending.get(field.span) ?? [];
    pending.delete(field.span);
    return [
      [indent + field.name, ...placeOf(field), [typeOf(field), ...rulesOf(field)].join("; ")],
      ...own.map((condition): Row => [`${indent}  ${condition.name}`, "", "", testOf(condition)]),
    ];
  });
  const loose = [...pending.values()].flat().map((condition): Row => {
    const { offset, length } = condition.field;
    return [condition.name, `${offset}`, `${length}`, testOf(condition)];
  });
  const computed = (rules?.computed ?? []).map(({ groups, name, formula }): Row => {
    return [[...groups, name].join("."), "", "", `= ${textOf(formula)}`];
  });
  return [...rows, ...loose, ...computed];
}

/** The record gives a section its place. A field that follows one counts from that one's end. */
function placeOf(field: Field): [offset: string, length: string] {
  const { offset, length, section } = field;
  if (isSection(field)) return ["", ""];
  return [`${section && !section.group ? "+" : ""}${offset}`, `${length}`];
}

/** What the map's own lines say of a field. */
function rulesOf(field: Field): string[] {
  const type = field.types?.find(({ group }) => group === field);
  const own = field.nullWhen?.filter(({ near }) => near === field) ?? [];
  return [
    ...(type ? [`type when ${textOf(type.when)}`] : []),
    ...(type?.parent ? [`parent ${type.parent.name}`] : []),
    ...own.map(({ syntax }) => `NULL when ${textOf(syntax)}`),
  ];
}

function clausesOf({ at, length, count, when }: Section) {
  return { at: textOf(at), length: textOf(length), count: textOf(count), when: textOf(when) };
}

function countOf(table: Table, field: Field): string | undefined {
  return textOf(sectionsOf(field).find((section) => section.table === table)?.count);
}

function textOf(syntax: Expression | undefined): string | undefined {
  return syntax && headingOf(syntax.span.file, syntax.span);
}

function testOf(condition: NamedCondition): string {
  return `condition: ${describeCondition(condition)}`;
}

function typeOf(field: Field): string {
  if (isSection(field)) {
    const clauses = Object.entries(clausesOf(field.section)).filter(([, text]) => text);
    return ["section", ...clauses.map((clause) => clause.join(" "))].join(", ");
  }
  const sizes = field.tables.map((table) => {
    const { min, max, dependingOn } = table;
    return dependingOn ? `${min} to ${max} by ${dependingOn.name}` : (countOf(table, field) ?? max);
  });
  return describeStorage(field) + (sizes.length > 0 ? `, occurs ${sizes.join(" x ")}` : "");
}
