import { FIRST_CELL, MAX_PRECISION } from "../../../runtime/format/parquet/cells.ts";
import type { ParquetColumn } from "../../../runtime/format/parquet/schema.ts";
import { uniqueNames } from "../../ir/column-names.ts";
import type { Operand } from "../../ir/operand.ts";
import { call, comment, data, js, type Code } from "../code.ts";
import type { Value } from "../value.ts";
import type { Form, FormContext } from "./form.ts";
import { sum, ValueWriter } from "./values.ts";

const INT32_DIGITS = 9;
const INT64_DIGITS = 18;
/** A cell's size, and the longest value that is not text. */
const CELL_ROOM = 4 + 16;
/** A row's size, and its padding. */
const ROW_ROOM = FIRST_CELL + 7;

/** Rows become cells, which the runtime gathers into columns. */
export function parquetForm({ statement, module }: FormContext): Form {
  const names = uniqueNames(statement.columns);
  const schema = statement.columns.map(({ operand }, i) => columnOf(names[i], operand));
  const writer = new ValueWriter(module, "exact", { pattern: "" });

  function putCell(value: Value, column: ParquetColumn): Code {
    if (value.kind === "text") {
      const cell = call("textCell", js`out, end`, writer.put(value, js`end + 4`));
      return value.isNull
        ? js`(${value.isNull}) ? ${call("nullCell", js`out, end`)} : ${cell}`
        : cell;
    }
    const { type, code } = value;
    if (type.kind !== "decimal") {
      return call(type.kind === "date" ? "dateCell" : "doubleCell", js`out, end`, code);
    }
    if (column.type !== "FIXED_LEN_BYTE_ARRAY") {
      return call(column.type === "INT32" ? "int32Cell" : "int64Cell", js`out, end`, code);
    }
    const isCapped = type.digits > MAX_PRECISION;
    const fitted = isCapped ? call("fitPrecision", code, type.scale, column.name) : code;
    return call("int128Cell", js`out, end`, fitted);
  }

  return {
    reads: "columns",
    format: call("parquetFormat", module.constant("parquet columns", data(schema)), js`run`),
    row({ columns }) {
      const room = sum([ROW_ROOM, ...columns.map(({ type }) => CELL_ROOM + writer.room(type))]);
      return js`${[
        js`let end = out.reserve(${room}) + ${FIRST_CELL};`,
        ...columns.map((value, i) => js`end = ${putCell(value, schema[i])}; ${comment(names[i])}`),
        js`${call("endCells", js`out, end`)};`,
      ]}`;
    },
  };
}

function columnOf(name: string, operand: Operand): ParquetColumn {
  const { type } = operand;
  if (type.kind === "text") return { name, type: "BYTE_ARRAY" };
  if (type.kind === "float") return { name, type: "DOUBLE" };
  if (type.kind === "date") return { name, type: "INT32", isDate: true };
  const integer = type.scale === 0 ? integerType(operand, type.digits) : undefined;
  if (integer) return { name, type: integer };
  return {
    name,
    type: integerHolding(type.digits) ?? "FIXED_LEN_BYTE_ARRAY",
    precision: Math.min(type.digits, MAX_PRECISION),
    scale: Math.min(type.scale, MAX_PRECISION),
  };
}

/** A signed binary field fits the integer of its own size, though not all its digits' values do. */
function integerType(operand: Operand, digits: number): "INT32" | "INT64" | undefined {
  if (operand.kind === "aggregate") {
    const isExtreme = operand.function === "MIN" || operand.function === "MAX";
    return isExtreme ? integerType(operand.argument, digits) : integerHolding(digits);
  }
  const { storage, length } = operand.element.field;
  const isPlainBinary = storage.kind === "binary" && storage.signed && storage.scale === 0;
  if (!isPlainBinary || length > 8) return integerHolding(digits);
  return length <= 4 ? "INT32" : "INT64";
}

function integerHolding(digits: number): "INT32" | "INT64" | undefined {
  if (digits <= INT32_DIGITS) return "INT32";
  return digits <= INT64_DIGITS ? "INT64" : undefined;
}
