import { FIRST_CELL, MAX_PRECISION } from "../../../runtime/format/parquet/cells.ts";
import type { ParquetColumn } from "../../../runtime/format/parquet/schema.ts";
import { uniqueNames } from "../../ir/column-names.ts";
import type { DecimalType, Type } from "../../ir/types.ts";
import { RUN } from "../../js/bindings.ts";
import { call, comment, data, js, type Code } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import type { Value } from "../expressions/value.ts";
import type { Form, FormContext } from "./form.ts";
import { isTime, type Piece, totalRoom, ValueWriter } from "./values.ts";

const INT32_DIGITS = 9;
const INT64_DIGITS = 18;
/** Room for a cell's size and for the longest value that is not text. */
const CELL_ROOM = 4 + 16;
/** Room for a row's size and its padding. */
const ROW_ROOM = FIRST_CELL + 7;

const CELLS = { boolean: "int32Cell", date: "dateCell", float: "doubleCell" } as const;

/** Rows become cells, which the runtime gathers into columns. */
export function parquetForm({ columns, module }: FormContext): Form {
  const names = uniqueNames(columns);
  const schema = columns.map(({ value }, i) => columnOf(names[i], value.type));
  const pieceOf = cellPieces(module);
  return {
    format: parquetFormatOf(schema, module),
    row(values) {
      const cells = values.map((value, i) => pieceOf(value, names[i]));
      const room = totalRoom([ROW_ROOM, ...cells.map((cell) => cell.room)]);
      return js`${[
        js`let end = out.reserve(${room}) + ${FIRST_CELL};`,
        ...cells.map(({ put }, i) => js`end = ${put}; ${comment(names[i])}`),
        js`${call("endCells", js`out, end`)};`,
      ]}`;
    },
  };
}

export function parquetFormatOf(schema: readonly ParquetColumn[], module: Module): Code {
  return call("parquetFormat", module.constant("parquet columns", data(schema)), RUN);
}

export function cellPieces(module: Module): (value: Value, name: string) => Piece {
  const writer = new ValueWriter(module, "exact", { pattern: "" });
  return (value, name) => ({
    put: putCell(value, columnOf(name, value.type), writer),
    room: totalRoom([CELL_ROOM, writer.room(value)]),
  });
}

function putCell(value: Value, column: ParquetColumn, writer: ValueWriter): Code {
  if (value.kind === "text") {
    const cell = call("textCell", js`out, end`, writer.put(value, js`end + 4`));
    return value.isNull
      ? js`(${value.isNull}) ? ${call("nullCell", js`out, end`)} : ${cell}`
      : cell;
  }
  const { type, code } = value;
  if (isTime(type)) return call("microsecondCell", js`out, end`, code, type.scale);
  if (type.kind !== "decimal") return call(CELLS[type.kind], js`out, end`, code);
  if (column.type !== "FIXED_LEN_BYTE_ARRAY") {
    return call(column.type === "INT32" ? "int32Cell" : "int64Cell", js`out, end`, code);
  }
  const isCapped = type.digits > MAX_PRECISION;
  const fitted = isCapped ? call("fitPrecision", code, type.scale, column.name) : code;
  return call("int128Cell", js`out, end`, fitted);
}

export function columnOf(name: string, type: Type): ParquetColumn {
  if (type.kind === "text") return { name, type: "BYTE_ARRAY" };
  if (type.kind === "float") return { name, type: "DOUBLE" };
  if (type.kind === "date") return { name, type: "INT32", isDate: true };
  if (type.kind === "boolean") return { name, type: "BOOLEAN" };
  if (isTime(type)) return { name, type: "INT64", clock: type.kind.toUpperCase() };
  const integer = type.scale === 0 ? integerType(type) : undefined;
  if (integer) return { name, type: integer };
  return {
    name,
    type: integerHolding(type.digits) ?? "FIXED_LEN_BYTE_ARRAY",
    precision: Math.min(type.digits, MAX_PRECISION),
    scale: Math.min(type.scale, MAX_PRECISION),
  };
}

/** A signed binary field fits an integer of its own size, even if its digit count suggests not. */
function integerType({ bits = Infinity, digits }: DecimalType): "INT32" | "INT64" | undefined {
  if (bits > 64) return integerHolding(digits);
  return bits <= 32 ? "INT32" : "INT64";
}

function integerHolding(digits: number): "INT32" | "INT64" | undefined {
  if (digits <= INT32_DIGITS) return "INT32";
  return digits <= INT64_DIGITS ? "INT64" : undefined;
}
