import type { FieldInfo } from "../../runtime/core/batch.ts";
import { isNull } from "../../runtime/values/invalid.ts";
import type { Exact } from "../../runtime/values/numbers/exact.ts";
import { recordFunction, type NumberedRecord } from "../advice/evaluate.ts";
import type { Row } from "../generate/expressions/row.ts";
import { FramedRecord, recordIn } from "../generate/records/framed-record.ts";
import type { Guard, Scan } from "../ir/relation.ts";
import { fieldType } from "../ir/storage.ts";
import { memoized } from "../ir/walk.ts";
import { all, type Code, data, js } from "../js/code.ts";
import { elementOf, occurrencesOf } from "../layouts/elements.ts";
import { isSection, sectionsOf } from "../layouts/sections.ts";
import type { Element } from "../layouts/element-types.ts";
import type { Field, Layout, Table } from "../layouts/layout.ts";
import type { ScanOperator } from "../plan/physical.ts";
import type { Attributes } from "../sources/attribute-types.ts";

/** An element as one record has it. */
export interface Cell {
  readonly element: Element;
  /** Its offset in this record, which DEPENDING ON or a section may have changed. */
  readonly offset: number;
  /** As many of its bytes as the record holds. */
  readonly bytes: Uint8Array;
  readonly content:
    | { readonly kind: "text" | "null" | "section" }
    | { readonly kind: "scalar"; readonly value: Exact }
    /** `expected` is what the bytes should have been, as in "packed decimal". */
    | { readonly kind: "invalid"; readonly expected: string };
}

export interface DecodedRecord {
  readonly cells: readonly Cell[];
  /** The sections that do not lie within it. */
  readonly misplaced: readonly FieldInfo[];
}

/** An element's offset and length, and its number or else whether its text is present. */
type RawCell = readonly [offset: number, length: number, value: Exact | boolean];

/** Listing more would be slow, and nobody would read them. */
const MOST_ELEMENTS = 10_000;
export const MOST_SECTION_ELEMENTS = 4;

/**
 * The elements of every section and elementary field, redefinitions included, and how many fields
 * had too many.
 */
export function elementsOf(
  layout: Layout,
  { odo }: Attributes,
): { elements: Element[]; omitted: number } {
  const counted = new Set(layout.rules?.sections.map(({ table }) => table));
  const sizeOf = (table: Table) => (counted.has(table) ? MOST_SECTION_ELEMENTS : table.max);
  const wanted = layout.fields.filter((field) => !field.isGroup || isSection(field));
  let room = MOST_ELEMENTS;
  const fields = wanted.filter(({ tables }) => {
    const count = tables.reduce((product, table) => product * sizeOf(table), 1);
    return count <= room && (room -= count) >= 0;
  });
  const elements = occurrencesOf(fields, [], sizeOf).map(([field, subscripts]) =>
    elementOf(layout, field, subscripts, odo),
  );
  return { elements, omitted: wanted.length - fields.length };
}

/**
 * Gives a function that decodes a record with the code that a job would have. It leaves out the
 * fields of other types, unused table elements, and all that is past the end.
 */
export function cellDecoder(
  scan: Scan,
  elements: readonly Element[],
): (record: NumberedRecord) => DecodedRecord {
  const decode = recordFunction<RawCell[]>(scan, (row, operator) =>
    data(cellsCode(elements, operator, row)),
  );
  return (record) => {
    // A DEPENDING ON count that is out of range is reported while a later element is read.
    const invalid = new Map<string, FieldInfo>();
    const raw = decode(record, (field, at) => (invalid.set(`${field.name} ${at}`, field), NaN));
    const cells = raw.flatMap(([offset, length, value], index): Cell | [] => {
      if (!(offset < record.bytes.length)) return [];
      const element = elements[index];
      const expected = invalid.get(`${element.name} ${offset}`)?.type;
      const content = expected
        ? ({ kind: "invalid", expected } as const)
        : contentOf(value, element);
      return { element, offset, bytes: record.bytes.subarray(offset, offset + length), content };
    });
    return { cells, misplaced: [...invalid.values()].filter(({ problem }) => problem) };
  };
}

/** Whether `*` reads a field, or would if it read counted sections. */
export function isPlainlyRead(field: Field, star: ReadonlySet<Field>): boolean {
  return star.has(field) || isSection(field) || sectionsOf(field).some(({ table }) => table);
}

function cellsCode(elements: readonly Element[], scan: ScanOperator, row: Row): Code[][] {
  const guards = new Map(
    [...scan.columns].map(([column, one]) => [one, scan.rules?.guards.get(column)]),
  );
  const none: Guard = {};
  const readerUnder = memoized((guard: Guard) =>
    new FramedRecord(recordIn(row, scan), scan, row, false, guard).reader(),
  );
  const ofType = memoized((when: NonNullable<Guard["when"]>): Guard => ({ when }));
  return elements.map((element) => {
    const { field, frame, gapsWithin } = element;
    const guard = guards.get(element) ?? none;
    // A field that NULL WHEN hides still has its place.
    const placer = readerUnder(guard.when ? ofType(guard.when) : none);
    const reader = guard.unless ? readerUnder(guard) : placer;
    const access = placer.accessOf(frame);
    const start = access.locate({ offset: 0, length: 0, isText: false, slides: false });
    const within = placer.offset(element);
    const room = frame && access.length?.();
    const isThere = all([access.isPresent ?? js`true`, room && js`(${within}) < ${room}`]);
    const offset = js`${isThere} ? ${access.offsetOf?.(start)} + (${within}) : NaN`;
    if (isSection(field)) return [offset, js`0`, js`true`];
    const isText = fieldType(field, scan.source.attributes).kind === "text";
    const unused = placer.counts.unused(gapsWithin);
    const length = js`${isThere} ? ${field.length}${unused && js` - (${unused} || 0)`} : 0`;
    const value = isText
      ? js`!!(${reader.isPresent(element) ?? js`true`})`
      : reader.scalar(element);
    return [offset, unused ? length : js`${field.length}`, value];
  });
}

function contentOf(value: Exact | boolean, { field }: Element): Cell["content"] {
  if (isSection(field)) return { kind: "section" };
  if (typeof value === "boolean") return { kind: value ? "text" : "null" };
  return isNull(value) ? { kind: "null" } : { kind: "scalar", value };
}
