import { jsonKeyText, jsonSpelling } from "../../../runtime/format/json.ts";
import { uniqueNames } from "../../ir/column-names.ts";
import type { DateStyle } from "../../ir/output.ts";
import { call, comment, data, js, type Code } from "../../js/code.ts";
import type { Value } from "../expressions/value.ts";
import type { Form, FormContext } from "./form.ts";
import { isTime, totalRoom, ValueWriter, writeCharacter } from "./values.ts";

/** Room for `null`, or else for two quotes, and for what ends the row. */
const VALUE_PUNCTUATION = 6;

export function jsonLinesForm({ columns, module }: FormContext, dates: DateStyle): Form {
  const names = uniqueNames(columns);
  const keys = module.constant("keys", call("jsonKeys", data(names)));
  const pattern = jsonSpelling(dates.pattern);
  const writer = new ValueWriter(module, "json", { ...dates, pattern });

  function put(value: Value): Code {
    const isString = value.type.kind === "text" || value.type.kind === "date" || isTime(value.type);
    const present = isString
      ? call("jsonString", js`out, end`, writer.put(value, js`end + 1`))
      : writer.put(value);
    const isEmpty = writer.isEmpty(value);
    return isEmpty ? js`(${isEmpty}) ? ${call("jsonNull", js`out, end`)} : ${present}` : present;
  }

  return {
    row(values) {
      const rooms = values.flatMap((value, i) => [
        Buffer.byteLength(jsonKeyText(names[i], i)) + VALUE_PUNCTUATION,
        writer.room(value),
      ]);
      return js`${[
        js`let end = out.reserve(${totalRoom(rooms)});`,
        ...values.flatMap((value, i) => [
          js`end = ${call("jsonKey", js`out, end`, js`${keys}[${i}]`)}; ${comment(names[i])}`,
          js`end = ${put(value)};`,
        ]),
        writeCharacter("}"),
        writeCharacter("\n"),
        js`out.end = end;`,
      ]}`;
    },
  };
}
