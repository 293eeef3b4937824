import type { Column } from "../../ir/expr.ts";
import type { Scan } from "../../ir/relation.ts";
import type { TextType } from "../../ir/types.ts";
import { call, type Code, hex, joined, js } from "../../js/code.ts";
import type { Element } from "../../layouts/layout.ts";
import type { Reading, ReadOptions, TextReading } from "../expressions/reading.ts";
import type { RecordAccess } from "../expressions/record-access.ts";
import type { ColumnReader, Row } from "../expressions/row.ts";
import { indexOf } from "../expressions/value.ts";
import { ElementReader } from "./element-reader.ts";
import { isStoredNumber } from "./storage/index.ts";

/** Reads a scan's columns from the bytes of its records. */
export class RecordFields implements ColumnReader {
  private readonly access: RecordAccess;
  private readonly elements: Scan["columns"];
  /** One reader reports bad bytes, and the other treats them as NULL. */
  private readonly readers: ElementReader[] = [];

  constructor(access: RecordAccess, elements: Scan["columns"]) {
    this.access = access;
    this.elements = elements;
  }

  read(column: Column, row: Row, { isLenient, asDate = false }: ReadOptions): Reading {
    const reader = this.readerOf(row, isLenient);
    const element = this.elementOf(column);
    const { type } = column;
    if (type.kind === "text") return this.readText(column, type, reader, row);
    const code = reader.scalar(element, asDate);
    const canBeNull = column.fallible || asDate || !!reader.isPresent(element);
    return { kind: "scalar", type, code, canBeNull, stored: reader.place(element) };
  }

  settle(column: Column, row: Row): void {
    this.readerOf(row).settle(this.elementOf(column));
  }

  isNumeric(column: Column, row: Row): Code | undefined {
    const element = this.elementOf(column);
    if (["char", "hex"].includes(element.field.storage.kind)) return undefined;
    const reader = this.readerOf(row, true);
    const test = isStoredNumber(reader.stored(element));
    return js`(${joined([reader.isPresent(element), test], " && ")})`;
  }

  locate(column: Column, row: Row, type: string): { rows: Code; at: Code; field?: Code } {
    const [reader, element] = [this.readerOf(row), this.elementOf(column)];
    const field = reader.describe(element, type);
    return { rows: this.access.rows, at: indexOf(reader.place(element)), field };
  }

  private readText(column: Column, type: TextType, reader: ElementReader, row: Row): TextReading {
    const element = this.elementOf(column);
    const isPresent = reader.isPresent(element);
    const from = reader.place(element);
    if (element.gapsWithin.length === 0) return { kind: "text", type, isPresent, place: from };
    // The bytes after a group that has a short table in it belong to later fields.
    const { name, place } = row.buffer(column, "padded", type.length);
    const length = js`${type.length} - ${reader.gapName(element.gapsWithin)}`;
    const prepare = call("padText", from.bytes, indexOf(from), length, name, hex(type.page.blank));
    return { kind: "text", type, isPresent, prepare, place };
  }

  private elementOf(column: Column): Element {
    const element = this.elements.get(column);
    if (!element) throw new Error(`a record has no ${column.name}`);
    return element;
  }

  private readerOf(row: Row, isLenient = false): ElementReader {
    return (this.readers[Number(isLenient)] ??= new ElementReader(this.access, row, isLenient));
  }
}
