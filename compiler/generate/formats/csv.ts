import { csvSpelling } from "../../../runtime/format/csv.ts";
import type { DateStyle } from "../../ir/output.ts";
import { SETTINGS } from "../../js/bindings.ts";
import { call, comment, data, js, type Code } from "../../js/code.ts";
import { alphabetOf } from "../expressions/tables.ts";
import { textArguments, unlessNull, type Value } from "../expressions/value.ts";
import type { Form, FormContext } from "./form.ts";
import { putLiteral, totalRoom, ValueWriter, writeCharacter } from "./values.ts";

/** Room for two quotes, the formula guard's apostrophe, and a comma. */
const FIELD_PUNCTUATION = 4;

export function csvForm({ columns, module }: FormContext, dates: DateStyle): Form {
  const names = columns.map(({ name }) => name);
  const writer = new ValueWriter(module, "csv", { ...dates, pattern: csvSpelling(dates.pattern) });

  function writeField(value: Value, guard: Code): Code {
    if (value.kind === "scalar") {
      const needsQuotes = value.type.kind === "date" && /[",]/.test(dates.pattern);
      const put = writer.put(value);
      return js`end = ${needsQuotes ? call("csvField", js`out, end`, put, false) : put};`;
    }
    const { isHex, page } = value.type;
    if (isHex) return unlessNull(value, js`end = ${writer.put(value)};`);
    const put = module.isTiny
      ? call("csvField", js`out, end`, writer.put(value), guard)
      : call("csvText", js`out, end`, textArguments(value), alphabetOf("csv", page, module), guard);
    return unlessNull(value, js`end = ${put};`);
  }

  return {
    header: js`${call("csvHeader", js`out`, data(names), js`${SETTINGS}.formulaGuard`)};`,
    row(values, { scope }) {
      const hasText = values.some(({ type }) => type.kind === "text" && !type.isHex);
      const guard = scope.name("guard");
      const room = totalRoom(values.flatMap((value) => [writer.room(value), FIELD_PUNCTUATION]));
      return js`${[
        hasText ? js`const ${guard} = ${SETTINGS}.formulaGuard;` : undefined,
        js`let end = out.reserve(${room});`,
        ...values.flatMap((value, i) => [
          i > 0 ? writeCharacter(",") : undefined,
          js`${writeField(value, guard)} ${comment(names[i])}`,
        ]),
        // An empty line is written as `""`, since CSV readers would skip it.
        columns.length === 1 ? js`if (end === out.end) end = ${putLiteral('""')};` : undefined,
        writeCharacter("\n"),
        js`out.end = end;`,
      ]}`;
    },
  };
}
