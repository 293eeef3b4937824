import { isNull, type Exact } from "../../runtime/values/index.ts";
import type { Attributes } from "../ir/program.ts";
import { encodingOf, fieldType } from "../ir/types.ts";
import { starCount, starElements } from "../layouts/elements.ts";
import type { Bound, Count, Element, Gap, Layout } from "../layouts/layout.ts";
import { describeType } from "../layouts/describe.ts";
import { decode } from "./decode.ts";

/** An element as one record has it. */
export interface Cell {
  readonly element: Element;
  /** Where it has slid to. */
  readonly offset: number;
  /** As many of its bytes as the record holds. */
  readonly bytes: Uint8Array;
  readonly content:
    | { readonly kind: "text" | "null" }
    | { readonly kind: "scalar"; readonly value: Exact }
    /** `expected` is what the bytes are not, as in "packed decimal". */
    | { readonly kind: "invalid"; readonly expected: string };
}

/** Enumerating more would not be quick, and nobody would read them. */
const MOST_ELEMENTS = 10_000;

/** Those of every elementary field, redefinitions included, and how many fields had too many. */
export function elementsOf(
  layout: Layout,
  { odo }: Attributes,
): { elements: Element[]; omitted: number } {
  const elementary = layout.fields.filter((field) => !field.isGroup);
  let room = MOST_ELEMENTS;
  const members = elementary.filter((field) => {
    const count = starCount(layout, field);
    return count <= room && (room -= count) >= 0;
  });
  const elements = starElements(layout, odo, { ...layout.fields[0], members });
  return { elements, omitted: elementary.length - members.length };
}

/** Finds and decodes the elements of one record. */
export class RecordCells {
  private readonly record: Uint8Array;
  private readonly attributes: Attributes;
  /** NaN where it is NULL or invalid. */
  private readonly counts = new Map<Count, number>();
  /** The DEPENDING ON counts that are outside their table's range. */
  private readonly badCounts = new Map<Element, Cell>();

  constructor(record: Uint8Array, attributes: Attributes) {
    this.record = record;
    this.attributes = attributes;
  }

  /** Leaves out what the record lacks: unused table elements, and fields past its end. */
  of(elements: readonly Element[]): Cell[] {
    const cells = elements.flatMap((element) => this.cell(element) ?? []);
    return cells.map((cell) => this.badCounts.get(cell.element) ?? cell);
  }

  private cell(element: Element): Cell | undefined {
    if (!element.bounds.every(this.holds)) return undefined;
    const offset = element.offset - this.sizeOf(element.gapsBefore);
    if (!(offset < this.record.length)) return undefined;
    const bytes = this.record.subarray(offset, offset + element.field.length);
    return { element, offset, bytes, content: this.contentOf(element, bytes) };
  }

  private contentOf({ field }: Element, bytes: Uint8Array): Cell["content"] {
    const nullFlag = field.stored?.nullFlag;
    if (nullFlag !== undefined && this.record[nullFlag] !== 0) return { kind: "null" };
    if (fieldType(field, this.attributes).kind === "text") return { kind: "text" };
    if (bytes.length < field.length) return { kind: "null" };
    const value = decode(field, bytes, encodingOf(field, this.attributes));
    if (value !== undefined) return isNull(value) ? { kind: "null" } : { kind: "scalar", value };
    return { kind: "invalid", expected: field.date ? `date ${field.date}` : describeType(field) };
  }

  private readonly holds = ({ count, subscript }: Bound): boolean => this.count(count) >= subscript;

  private sizeOf(gaps: readonly Gap[]): number {
    return gaps
      .filter(({ bounds }) => bounds.every(this.holds))
      .reduce((sum, { count, stride }) => sum + (count.max - this.count(count)) * stride, 0);
  }

  private count(count: Count): number {
    const value = this.counts.get(count) ?? this.readCount(count);
    this.counts.set(count, value);
    return value;
  }

  private readCount({ element, min, max }: Count): number {
    const cell = this.cell(element);
    if (cell?.content.kind !== "scalar") return NaN;
    const { value } = cell.content;
    if (value >= min && value <= max) return Number(value);
    const expected = `DEPENDING ON count from ${min} to ${max}`;
    this.badCounts.set(element, { ...cell, content: { kind: "invalid", expected } });
    return NaN;
  }
}
