import { canBeInvalid } from "../ir/nullability.ts";
import type { FieldOperand, Operand, TextType } from "../ir/operand.ts";
import type { RequiredName } from "../ir/required-names.ts";
import { any, call, hex, joined, js, type Code } from "./code.ts";
import { ElementReader } from "./element-reader.ts";
import { nameRuleOf } from "./formats/tables.ts";
import { fieldOf } from "./formats/values.ts";
import type { Operands, Reading, ReadOptions, TextReading } from "./reading.ts";
import type { RecordAccess } from "./record-access.ts";
import type { Row } from "./row.ts";
import { isNumeric } from "./storage/index.ts";
import { indexOf } from "./value.ts";

const NAME_TYPES = { DSNAME: "data set name", VOLSER: "volume serial" };

/** Reads fields from the bytes of records. */
export class RecordFields implements Operands {
  private readonly sides: readonly RecordAccess[];
  private readonly readers: ElementReader[] = [];

  /** With one access, it serves for either side. */
  constructor(...sides: RecordAccess[]) {
    this.sides = sides;
  }

  read(operand: Operand, row: Row, options: ReadOptions): Reading {
    if (operand.kind !== "field") throw new Error(`a record has no ${operand.name}`);
    const reader = this.readerOf(operand, row, options.isLenient);
    const { type, element } = operand;
    if (type.kind === "text") return readText(operand, type, reader, row);
    const asDate = !!options.asDate && type.kind !== "date";
    const code = reader.scalar(element, asDate);
    const canBeNull = canBeInvalid(operand) || asDate || !!reader.isPresent(element);
    return { kind: "scalar", type, code, canBeNull, stored: reader.place(element) };
  }

  settle(operand: Operand, row: Row): void {
    if (operand.kind === "field") this.readerOf(operand, row).settle(operand.element);
  }

  isNumeric(operand: FieldOperand, row: Row): Code {
    const reader = this.readerOf(operand, row, true);
    const test = isNumeric(reader.stored(operand.element));
    return js`(${joined([reader.isPresent(operand.element), test], " && ")})`;
  }

  requireName({ field, kind }: RequiredName, row: Row): Code {
    const value = row.value(field);
    if (value.kind !== "text") throw new Error(`${field.name} is no text`);
    const reader = this.readerOf(field, row);
    const rule = nameRuleOf(kind, field.page, row.module);
    const info = reader.describe(field.element, NAME_TYPES[kind]);
    const at = indexOf(reader.place(field.element));
    const isRefused = any([value.isNull, js`!${rule}.accepts(${fieldOf(value)})`]);
    return js`if (${isRefused}) ${call(js`${rule}.refuse`, reader.access.rows, at, info, value.isNull)};`;
  }

  private readerOf({ side }: FieldOperand, row: Row, isLenient = false): ElementReader {
    const access = this.sides[side] ?? this.sides[0];
    return (this.readers[2 * side + Number(isLenient)] ??= new ElementReader(
      access,
      row,
      isLenient,
    ));
  }
}

function readText(
  operand: FieldOperand,
  type: TextType,
  reader: ElementReader,
  row: Row,
): TextReading {
  const { element } = operand;
  const isPresent = reader.isPresent(element);
  const from = reader.place(element);
  if (element.gapsWithin.length === 0) return { kind: "text", type, isPresent, place: from };
  // What follows a group with a short table in it belongs to later fields.
  const { name, place } = row.buffer(operand, "padded", type.length);
  const length = js`${type.length} - ${reader.gapName(element.gapsWithin)}`;
  const prepare = call("padText", from.bytes, indexOf(from), length, name, hex(type.page.blank));
  return { kind: "text", type, isPresent, prepare, place };
}
