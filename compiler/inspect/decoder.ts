import type { Batch } from "../../runtime/core/batch.ts";
import type { LengthFinder } from "../../runtime/input/variable/stream-reader.ts";
import type { Exact } from "../../runtime/values/numbers/exact.ts";
import { evaluate } from "../advice/evaluate.ts";
import { declareForRow } from "../generate/expressions/loop.ts";
import { newRow } from "../generate/expressions/new-row.ts";
import type { RecordAccess } from "../generate/expressions/record-access.ts";
import { ElementReader } from "../generate/records/element-reader.ts";
import { declareStreamLength } from "../generate/records/stream-length.ts";
import { entryColumns } from "../generate/operators/rows.ts";
import type { StreamLength } from "../ir/relation.ts";
import type { Source } from "../ir/source.ts";
import { fieldType } from "../ir/storage.ts";
import { BYTES, LENGTH, LENGTHS, VIEW } from "../js/bindings.ts";
import { data, js } from "../js/code.ts";
import { Module } from "../js/module.ts";
import type { Element } from "../layouts/layout.ts";

/** For each element: its offset, and its number or else whether its text is present. */
type Decoder = (records: Batch) => (readonly [offset: number, value: Exact | boolean])[];

/** Generates the code that a job would have for each element, and compiles it in this process. */
export function compileDecoder(source: Source, elements: readonly Element[]): Decoder {
  const module = new Module();
  const records = js`records`;
  const access: RecordAccess = {
    source,
    rows: records,
    length: () => LENGTH,
    locate: ({ offset, length }) => ({ bytes: BYTES, view: VIEW, base: js`0`, offset, length }),
  };
  const row = newRow(module, () => ({
    batch: { name: records, type: "Batch" },
    columns: entryColumns(new Map()),
    bindings: () => ({ outer: [[BYTES], [VIEW], [LENGTHS]], inner: [[LENGTH, js`${LENGTHS}[0]`]] }),
  }));
  const reader = new ElementReader(source, () => access, row, false);
  const cells = elements.map((element) => {
    const isText = fieldType(element.field, source.attributes).kind === "text";
    return [
      reader.offset(element),
      isText ? js`!!(${reader.isPresent(element)})` : reader.scalar(element),
    ];
  });
  const { name } = declareForRow(row, "decode", "Decodes a record.", data(cells));

  return evaluate(name, module) as Decoder;
}

/** The code that a job would have for the length of a STREAM's records. */
export function compileStreamLength(length: StreamLength): LengthFinder {
  const module = new Module();
  return evaluate(declareStreamLength(length, module), module) as LengthFinder;
}
