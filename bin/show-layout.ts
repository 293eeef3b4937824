import path from "node:path";
import { placesOf } from "../runtime/input/files/find.ts";
import { LAYOUT_EXTENSIONS, statOf } from "../runtime/input/files/search.ts";
import { printable } from "../runtime/job/terminal.ts";
import type { Diagnostics, Message } from "../compiler/diagnostics/diagnostic.ts";
import { describeCondition, describeStorage, describeType } from "../compiler/layouts/describe.ts";
import { findLayout, layoutName } from "../compiler/layouts/find-layout.ts";
import type { Field, Layout, NamedCondition } from "../compiler/layouts/layout.ts";
import type { CheckOptions } from "../compiler/options.ts";
import { arrangeLayout } from "../compiler/sources/choose-file.ts";
import { declaredByFlags, declaredByLayout, placementOf } from "../compiler/sources/declared.ts";
import { LayoutFiles } from "../compiler/sources/layout-files.ts";

/** The attributes that decide where the fields lie. */
const OF_LAYOUTS = ["prefix-bytes", "level01", "fd"];

/** What `mqflc layout` prints for a path, a name, a built-in layout or an embedded dictionary. */
export function showLayout(
  nameOrPath: string,
  options: CheckOptions & { readonly json?: boolean },
  diagnostics: Diagnostics,
): string | undefined {
  const places = placesOf(options);
  const bound = Object.entries(options.layout ?? {}).find(
    ([name]) => name.toUpperCase() === nameOrPath.toUpperCase(),
  );
  const file = bound?.[1] ?? findFile(nameOrPath, places.root);
  if (typeof file !== "string") {
    diagnostics.report(file);
    return undefined;
  }
  const files = new LayoutFiles(places, diagnostics);
  const loaded = files.at(file);
  if (!loaded) return undefined;
  const attributes = [...loaded.layout.attributes].filter(([name]) => OF_LAYOUTS.includes(name));
  const recordLine = declaredByLayout({ attributes: new Map(attributes) }, diagnostics);
  const declared = { ...recordLine, ...declaredByFlags(options, diagnostics) };
  const request = { fd: declared.fd, label: "the layout" };
  const layout = arrangeLayout(loaded, placementOf(declared), request, { files, diagnostics });
  return layout && (options.json ? asJson(layout) : asTable(layout));
}

/** As in a query, `MY.SALES` means the layout `MY.SALES.cpy`, not the data file beside it. */
function findFile(nameOrPath: string, root: string): string | Message {
  const name = layoutName(nameOrPath);
  const isHere = /[./\\]/.test(nameOrPath) && statOf(nameOrPath)?.isDirectory() === false;
  const isExact = name.kind === "path" || LAYOUT_EXTENSIONS.includes(path.extname(nameOrPath));
  if (isHere && isExact) return nameOrPath;
  return findLayout([name], isHere ? ["."] : [root, "."]);
}

function asJson({ length, fields, conditions, attributes, countsHeader }: Layout): string {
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
      occurs: field.tables.map(({ min, max, stride, dependingOn }) => {
        return { min, max, stride, dependingOn: dependingOn?.name };
      }),
      inStar: field.inStar,
    })),
    conditions: conditions.map((condition) => ({
      name: condition.name,
      field: condition.field.name,
      offset: condition.field.offset,
      test: describeCondition(condition),
    })),
  };
  return `${JSON.stringify(document, undefined, 2)}\n`;
}

type Row = readonly [name: string, offset: string, length: string, type: string];

/** One very long name should not push every other row aside. */
const WIDEST_NAME = 60;

function asTable(layout: Layout): string {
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
  return [...lines, "", summary.join("")].map((line) => `${printable(line)}\n`).join("");
}

/** Conditions go under their field, or at the end when it has no row. */
function rowsOf({ fields, conditions }: Layout): Row[] {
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
      [indent + field.name, `${field.offset}`, `${field.length}`, typeOf(field)],
      ...own.map((condition): Row => [`${indent}  ${condition.name}`, "", "", testOf(condition)]),
    ];
  });
  const loose = [...pending.values()].flat().map((condition): Row => {
    const { offset, length } = condition.field;
    return [condition.name, `${offset}`, `${length}`, testOf(condition)];
  });
  return [...rows, ...loose];
}

function testOf(condition: NamedCondition): string {
  return `condition: ${describeCondition(condition)}`;
}

function typeOf(field: Field): string {
  const sizes = field.tables.map(({ min, max, dependingOn }) =>
    dependingOn ? `${min} to ${max} by ${dependingOn.name}` : `${max}`,
  );
  return describeStorage(field) + (sizes.length > 0 ? `, occurs ${sizes.join(" x ")}` : "");
}
