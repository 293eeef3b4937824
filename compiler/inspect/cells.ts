import { Batch, SLACK } from "../../runtime/core/batch.ts";
import { isNull } from "../../runtime/values/invalid.ts";
import type { Exact } from "../../runtime/values/numbers/exact.ts";
import type { Source } from "../ir/source.ts";
import { starCount, starElements } from "../layouts/elements.ts";
import type { Element, Layout } from "../layouts/layout.ts";
import type { Attributes } from "../sources/attribute-types.ts";
import { compileDecoder } from "./decoder.ts";

/** An element as one record has it. */
export interface Cell {
  readonly element: Element;
  /** Its offset in this record, which DEPENDING ON may have changed. */
  readonly offset: number;
  /** As many of its bytes as the record holds. */
  readonly bytes: Uint8Array;
  readonly content:
    | { readonly kind: "text" | "null" }
    | { readonly kind: "scalar"; readonly value: Exact }
    /** `expected` is what the bytes should have been, as in "packed decimal". */
    | { readonly kind: "invalid"; readonly expected: string };
}

/** Listing more would be slow, and nobody would read them. */
const MOST_ELEMENTS = 10_000;

/** The elements of every elementary field, redefinitions included, and how many fields had too many. */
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

/** Gives a function that decodes a record. It leaves out unused table elements, and those past the end. */
export function cellDecoder(
  source: Source,
  elements: readonly Element[],
): (record: Uint8Array) => Cell[] {
  const decode = compileDecoder(source, elements);
  return (record) => {
    const records = new Batch(
      new Uint8Array(Math.max(record.length, source.layout.length) + SLACK),
    );
    records.bytes.set(record);
    records.lengths = Int32Array.of(record.length);
    // A DEPENDING ON count that is out of range is reported while a later element is read.
    const invalid = new Map<string, string>();
    records.invalid = ({ name, type }, at) => (invalid.set(`${name} ${at}`, type), NaN);
    return decode(records).flatMap(([offset, value], index): Cell | [] => {
      if (!(offset < record.length)) return [];
      const element = elements[index];
      const bytes = record.subarray(offset, offset + element.field.length);
      const expected = invalid.get(`${element.name} ${offset}`);
      return {
        element,
        offset,
        bytes,
        content: expected ? { kind: "invalid", expected } : contentOf(value),
      };
    });
  };
}

function contentOf(value: Exact | boolean): Cell["content"] {
  if (typeof value === "boolean") return { kind: value ? "text" : "null" };
  return isNull(value) ? { kind: "null" } : { kind: "scalar", value };
}
