// What differs between nested JSON Lines and nested Parquet.

import { LIST_ELEMENT, type ParquetColumn } from "../../../../runtime/format/parquet/schema.ts";
import type { NestedOutput } from "../../../ir/output.ts";
import type { Shape, Struct } from "../../../ir/shape.ts";
import type { Code, RuntimeName } from "../../../js/code.ts";
import type { Module } from "../../../js/module.ts";
import type { Value } from "../../expressions/value.ts";
import { jsonKeyPieces, jsonValuePieces } from "../json-lines.ts";
import { cellPieces, columnOf, parquetFormatOf } from "../parquet.ts";
import type { Piece } from "../values.ts";

export interface Notation {
  /** The runtime's `NestedRow` for it. */
  readonly rowClass: RuntimeName;
  /** What is written before each member of a struct. */
  keys(names: readonly string[]): Piece[];
  value(value: Value, name: string): Piece;
}

export function notationOf({ format, dates }: NestedOutput, module: Module): Notation {
  if (format === "parquet")
    return { rowClass: "CellRow", keys: () => [], value: cellPieces(module) };
  const keys = (names: readonly string[]) => jsonKeyPieces(names, module);
  return { rowClass: "JsonRow", keys, value: jsonValuePieces(dates, module) };
}

/** The runtime's `Format` for the rows. JSON needs none. */
export function nestedFormat({ format, shape }: NestedOutput, module: Module): Code | undefined {
  return format === "parquet" ? parquetFormatOf(membersOf(shape), module) : undefined;
}

function membersOf({ members }: Struct): ParquetColumn[] {
  return members.map(({ name, shape }) => nestedColumn(name, shape));
}

function nestedColumn(name: string, shape: Shape): ParquetColumn {
  if (shape.kind === "leaf") return columnOf(name, shape.value.type);
  if (shape.kind === "struct") return { name, type: "STRUCT", members: membersOf(shape) };
  return { name, type: "LIST", members: [nestedColumn(LIST_ELEMENT, shape.element)] };
}
