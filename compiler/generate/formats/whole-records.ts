import { call, js, type Code } from "../code.ts";
import type { Form, FormContext, Row, WholeRecord } from "./form.ts";
import { alphabetOf } from "./tables.ts";

export function copyForm(): Form {
  return {
    reads: "framed",
    row: (row) => js`${call("copyRecord", js`out`, bytesOf(recordOf(row)))};`,
  };
}

export function dumpForm({ statement, module }: FormContext): Form {
  const alphabet = alphabetOf("shown", statement.from.attributes.page, module);
  return {
    reads: "record",
    row(row) {
      const record = recordOf(row);
      return js`${call("dumpRecord", js`out`, bytesOf(record), record.number, alphabet)};`;
    },
  };
}

function recordOf({ record }: Row): WholeRecord {
  if (!record) throw new Error("the row has no whole record");
  return record;
}

function bytesOf({ view, at, length }: WholeRecord): Code {
  return js`${view}, ${at}, ${length}`;
}
