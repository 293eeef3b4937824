import type { Column } from "../../ir/expr.ts";
import { isPlaced } from "../../ir/record-rules.ts";
import type { Guard } from "../../ir/relation.ts";
import type { TextType } from "../../ir/types.ts";
import { call, type Code, construct, hex, joined, js } from "../../js/code.ts";
import { plainElement } from "../../layouts/elements.ts";
import type { Element } from "../../layouts/element-types.ts";
import type { ScanOperator } from "../../plan/physical.ts";
import type { Reading, ReadOptions, TextReading } from "../expressions/reading.ts";
import type { FoundBytes, ScannedRecord } from "../expressions/record-access.ts";
import type { ColumnReader, Row } from "../expressions/row.ts";
import { indexOf, placeOfBuffer } from "../expressions/value.ts";
import type { ElementReader } from "./element-reader.ts";
import { FramedRecord } from "./framed-record.ts";
import { isStoredNumber } from "./storage/index.ts";

interface Readers {
  readonly reader: ElementReader;
  readonly framed?: FramedRecord;
}

/** Reads a scan's columns from the bytes of its records. */
export class RecordFields implements ColumnReader {
  private readonly record: ScannedRecord;
  private readonly scan: ScanOperator;
  /** Each guard has one reader that reports bad bytes, and one that treats them as NULL. */
  private readonly readers = [0, 1].map(() => new Map<Guard | undefined, Readers>());

  constructor(record: ScannedRecord, scan: ScanOperator) {
    this.record = record;
    this.scan = scan;
  }

  read(column: Column, row: Row, { isLenient, asDate = false }: ReadOptions): Reading {
    const { reader, element } = this.readerOf(column, row, isLenient);
    const { type } = column;
    if (type.kind === "text") return readText(column, type, element, reader, row);
    const code = reader.scalar(element, asDate);
    const canBeNull = column.fallible || asDate || !!reader.isPresent(element);
    return { kind: "scalar", type, code, canBeNull, stored: reader.place(element) };
  }

  settle(column: Column, row: Row): void {
    const { reader, framed, element } = this.readerOf(column, row);
    framed?.settle(element.frame);
    reader.counts.settle(element);
  }

  isNumeric(column: Column, row: Row): Code | undefined {
    const { reader, element } = this.readerOf(column, row, true);
    if (["char", "hex"].includes(element.field.storage.kind)) return undefined;
    const test = isStoredNumber(reader.stored(element));
    return js`(${joined([reader.isPresent(element), test], " && ")})`;
  }

  locate(column: Column, row: Row, type: string): { rows: Code; at: Code; field?: Code } {
    const { reader, element } = this.readerOf(column, row);
    const field = reader.describe(element, type);
    return { rows: reader.accessOf(element.frame).rows, at: indexOf(reader.place(element)), field };
  }

  find(column: Column, row: Row): FoundBytes {
    const { reader, element } = this.readerOf(column, row);
    const { type } = column;
    const access = reader.accessOf(element.frame);
    const place = reader.place(element);
    const bytes =
      type.kind === "text"
        ? readText(column, type, element, reader, row)
        : { place, isPresent: reader.isPresent(element), prepare: undefined };
    return {
      isPresent: joined([bytes.isPresent ?? js`true`, bytes.prepare], " && "),
      place: bytes.place,
      offset: access.offsetOf?.(place) ?? js`${element.offset}`,
      writeOrigin: (to) => access.writeOrigin?.(to) ?? this.record.writeOrigin(to),
    };
  }

  private readerOf(column: Column, row: Row, isLenient = false): Readers & { element: Element } {
    const { record, scan } = this;
    const element = scan.columns.get(column);
    if (!element) throw new Error(`a record has no ${column.name}`);
    const copy = isPlaced(column, element, scan) && record.copyOf?.(column, element);
    if (copy) {
      const reader = new FramedRecord(copy, scan, row, isLenient).reader();
      return { reader, element: plainElement(element.field, element.name) };
    }
    const guard = scan.rules?.guards.get(column);
    const known = this.readers[Number(isLenient)];
    let readers = known.get(guard);
    if (!readers) {
      const framed = new FramedRecord(record, scan, row, isLenient, guard);
      known.set(guard, (readers = { framed, reader: framed.reader() }));
    }
    return { ...readers, element };
  }
}

function readText(
  column: Column,
  type: TextType,
  element: Element,
  reader: ElementReader,
  row: Row,
): TextReading {
  const isPresent = reader.isPresent(element);
  const from = reader.place(element);
  const blank = hex(type.page.blank);
  // The bytes after a group that has a short table in it belong to later fields.
  const used =
    element.gapsWithin.length > 0 &&
    js`${type.length} - ${reader.counts.gapName(element.gapsWithin)}`;
  const room = reader.roomOfCut(element);
  if (room) {
    const slot = row.slot(column, construct("CutText", type.length, blank), "cut");
    const length = used ? js`Math.min(${room}, ${used})` : room;
    const prepare = call(js`${slot}.hold`, from.bytes, from.view, indexOf(from), length);
    const place = { ...placeOfBuffer(slot, type.length), base: js`${slot}.at` };
    return { kind: "text", type, isPresent, prepare, place };
  }
  if (!used) return { kind: "text", type, isPresent, place: from };
  const { name, place } = row.buffer(column, "padded", type.length);
  const prepare = call("padText", from.bytes, indexOf(from), used, name, blank);
  return { kind: "text", type, isPresent, prepare, place };
}
