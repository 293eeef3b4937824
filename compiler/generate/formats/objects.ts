import { NARROW_DIGITS } from "../../../runtime/values/exact.ts";
import { uniqueNames } from "../../ir/column-names.ts";
import { canYieldNull } from "../../ir/nullability.ts";
import type { ValueType } from "../../ir/operand.ts";
import type { Statement } from "../../ir/program.ts";
import { call, data, js, type Code } from "../code.ts";
import type { Module } from "../module.ts";
import type { Value } from "../value.ts";
import { charactersOf } from "./tables.ts";
import { fieldOf } from "./values.ts";

/** A property of a library's rows. */
export interface RowProperty {
  readonly name: string;
  /** In TypeScript, as in `string | null`. */
  readonly type: string;
}

export function rowProperties(statement: Statement): RowProperty[] {
  return uniqueNames(statement.columns).map((name, i) => {
    const { operand } = statement.columns[i];
    const isNullable = operand.type.kind === "date" || canYieldNull(operand, statement);
    return { name, type: javaScriptType(operand.type) + (isNullable ? " | null" : "") };
  });
}

/** An expression: the row as a library gives it. */
export function objectOf(statement: Statement, columns: readonly Value[], module: Module): Code {
  const names = uniqueNames(statement.columns);
  return data(Object.fromEntries(columns.map((value, i) => [names[i], propertyOf(value, module)])));
}

function javaScriptType(type: ValueType): "string" | "number" | "bigint" {
  if (type.kind === "float") return "number";
  if (type.kind !== "decimal" || type.scale > 0) return "string";
  return type.digits > NARROW_DIGITS ? "bigint" : "number";
}

function propertyOf(value: Value, module: Module): Code {
  if (value.kind === "scalar" && value.type.kind === "date") return call("dateValue", value.code);
  const present = presentValue(value, module);
  return value.isNull ? js`(${value.isNull}) ? null : ${present}` : present;
}

function presentValue(value: Value, module: Module): Code {
  if (value.kind === "text") {
    const { isHex, page } = value.type;
    if (isHex) return call("hexValue", fieldOf(value));
    return call("textValue", fieldOf(value), charactersOf(page, module));
  }
  const { type, code } = value;
  if (type.kind === "decimal" && type.scale > 0) return call("decimalText", code, type.scale);
  return javaScriptType(type) === "bigint" ? js`BigInt(${code})` : code;
}
