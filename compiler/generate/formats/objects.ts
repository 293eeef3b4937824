import { NARROW_DIGITS } from "../../../runtime/values/numbers/exact.ts";
import { canYieldNull } from "../../functions/conditions.ts";
import { uniqueNames } from "../../ir/column-names.ts";
import type { OutputColumn } from "../../ir/output.ts";
import type { Type } from "../../ir/types.ts";
import { call, data, js, type Code } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import { UNICODE } from "../../text/code-page.ts";
import { charactersOf } from "../expressions/tables.ts";
import { textArguments, type Value } from "../expressions/value.ts";
import { isTime } from "./values.ts";

/** A property of a library's rows. */
export interface RowProperty {
  readonly name: string;
  /** In TypeScript, as in `string | null`. */
  readonly type: string;
}

export function rowProperties(columns: readonly OutputColumn[]): RowProperty[] {
  return uniqueNames(columns).map((name, i) => {
    const { value } = columns[i];
    const isNullable = value.type.kind === "date" || canYieldNull(value);
    return { name, type: javaScriptType(value.type) + (isNullable ? " | null" : "") };
  });
}

/** An expression: the row as a library gives it. */
export function objectOf(
  columns: readonly OutputColumn[],
  values: readonly Value[],
  module: Module,
): Code {
  const names = uniqueNames(columns);
  return data(Object.fromEntries(values.map((value, i) => [names[i], propertyOf(value, module)])));
}

function javaScriptType(type: Type): "string" | "number" | "bigint" | "boolean" {
  if (type.kind === "boolean") return "boolean";
  if (type.kind === "float") return "number";
  if (type.kind !== "decimal" || type.scale > 0) return "string";
  return type.digits > NARROW_DIGITS ? "bigint" : "number";
}

function propertyOf(value: Value, module: Module): Code {
  if (value.kind === "scalar" && value.type.kind === "date") return call("dateValue", value.code);
  if (value.kind === "scalar" && isTime(value.type)) {
    const { kind, scale, trimsZeros } = value.type;
    return call(`${kind}Value`, value.code, scale, trimsZeros || undefined);
  }
  const present = presentValue(value, module);
  return value.isNull ? js`(${value.isNull}) ? null : ${present}` : present;
}

function presentValue(value: Value, module: Module): Code {
  if (value.kind === "text") {
    const { isHex, page } = value.type;
    if (isHex) return call("hexValue", textArguments(value));
    if (page === UNICODE) return call("unicodeValue", textArguments(value));
    return call("textValue", textArguments(value), charactersOf(page, module));
  }
  const { type, code } = value;
  if (type.kind === "boolean") return js`${code} === 1`;
  if (type.kind === "decimal" && type.scale > 0) return call("decimalText", code, type.scale);
  return javaScriptType(type) === "bigint" ? js`BigInt(${code})` : code;
}
