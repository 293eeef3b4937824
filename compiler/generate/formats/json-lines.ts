import { jsonKeyText, jsonSpelling } from "../../../runtime/format/json.ts";
import { uniqueNames } from "../../ir/column-names.ts";
import type { DateStyle } from "../../ir/output.ts";
import { call, comment, data, js } from "../../js/code.ts";
import type { Module } from "../../js/module.ts";
import type { Value } from "../expressions/value.ts";
import type { Form, FormContext } from "./form.ts";
import { isTime, type Piece, totalRoom, ValueWriter, writeCharacter } from "./values.ts";

/** Room for `null`, or else for two quotes, and for what ends the row. */
const VALUE_PUNCTUATION = 6;

export function jsonLinesForm({ columns, module }: FormContext, dates: DateStyle): Form {
  const names = uniqueNames(columns);
  const keys = jsonKeyPieces(names, module);
  const pieceOf = jsonValuePieces(dates, module);
  return {
    row(values) {
      const pieces = values.map(pieceOf);
      return js`${[
        js`let end = out.reserve(${totalRoom([...keys, ...pieces].map(({ room }) => room))});`,
        ...pieces.flatMap(({ put }, i) => [
          js`end = ${keys[i].put}; ${comment(names[i])}`,
          js`end = ${put};`,
        ]),
        writeCharacter("}"),
        writeCharacter("\n"),
        js`out.end = end;`,
      ]}`;
    },
  };
}

/** What comes before each value of an object. The first has its opening brace. */
export function jsonKeyPieces(names: readonly string[], module: Module): Piece[] {
  const keys = module.constant("keys", call("jsonKeys", data(names)));
  return names.map((name, i) => ({
    put: call("jsonKey", js`out, end`, js`${keys}[${i}]`),
    room: Buffer.byteLength(jsonKeyText(name, i)),
  }));
}

export function jsonValuePieces(dates: DateStyle, module: Module): (value: Value) => Piece {
  const writer = new ValueWriter(module, "json", {
    ...dates,
    pattern: jsonSpelling(dates.pattern),
  });
  return (value) => {
    const isString = value.type.kind === "text" || value.type.kind === "date" || isTime(value.type);
    const present = isString
      ? call("jsonString", js`out, end`, writer.put(value, js`end + 1`))
      : writer.put(value);
    const isEmpty = writer.isEmpty(value);
    return {
      put: isEmpty ? js`(${isEmpty}) ? ${call("jsonNull", js`out, end`)} : ${present}` : present,
      room: totalRoom([VALUE_PUNCTUATION, writer.room(value)]),
    };
  };
}
