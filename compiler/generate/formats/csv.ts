import { csvSpelling } from "../../../runtime/format/csv.ts";
import type { DateStyle } from "../../ir/output.ts";
import { call, comment, data, js, type Code } from "../code.ts";
import type { Value } from "../value.ts";
import type { Form, FormContext } from "./form.ts";
import { alphabetOf } from "./tables.ts";
import { fieldOf, putLiteral, sum, unlessNull, ValueWriter, writeCharacter } from "./values.ts";

/** Two quotes, the formula guard's apostrophe, and a comma. */
const FIELD_PUNCTUATION = 4;

export function csvForm({ statement, module }: FormContext, dates: DateStyle): Form {
  const names = statement.columns.map(({ name }) => name);
  const writer = new ValueWriter(module, "csv", { ...dates, pattern: csvSpelling(dates.pattern) });

  function writeField(value: Value, guard: Code): Code {
    if (value.kind === "scalar") {
      const needsQuotes = value.type.kind === "date" && /[",]/.test(dates.pattern);
      const put = writer.put(value);
      return js`end = ${needsQuotes ? call("csvField", js`out, end`, put, false) : put};`;
    }
    const { isHex, page } = value.type;
    const put = isHex
      ? writer.put(value)
      : call("csvText", js`out, end`, fieldOf(value), alphabetOf("csv", page, module), guard);
    return unlessNull(value, js`end = ${put};`);
  }

  return {
    reads: "columns",
    header: js`${call("csvHeader", js`out`, data(names), js`settings.formulaGuard`)};`,
    row({ columns }, scope) {
      const hasText = columns.some(({ type }) => type.kind === "text" && !type.isHex);
      const guard = scope.name("guard");
      const room = sum(columns.map(({ type }) => writer.room(type) + FIELD_PUNCTUATION));
      return js`${[
        hasText ? js`const ${guard} = settings.formulaGuard;` : undefined,
        js`let end = out.reserve(${room});`,
        ...columns.flatMap((value, i) => [
          i > 0 ? writeCharacter(",") : undefined,
          js`${writeField(value, guard)} ${comment(names[i])}`,
        ]),
        // Readers pass over an empty line.
        columns.length === 1 ? js`if (end === out.end) end = ${putLiteral('""')};` : undefined,
        writeCharacter("\n"),
        js`out.end = end;`,
      ]}`;
    },
  };
}
